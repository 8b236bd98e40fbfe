"""Characters that drawings, keyboards and word processors use in place of plain ones."""

import unicodedata

# Unicode's own folding would turn 1¼ into 11/4 and M1² into M12, so only these are folded.
_FOLDED = {
    **{code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # full-width ASCII
    **dict(zip(map(ord, "МмХхНРАВСеΜΧχΗ"), "MmXxHPABCeMXxH", strict=True)),  # Cyrillic and Greek
    **{ord(sign): " " + unicodedata.normalize("NFKC", sign).replace("⁄", "/") for sign in "¼½¾⅛⅜⅝⅞"},
    **dict.fromkeys(map(ord, "‐‑‒–—―−"), "-"),
    **dict.fromkeys(map(ord, "×✕*"), "x"),
    **dict.fromkeys(map(ord, "“”″"), '"'),
    **dict.fromkeys(map(ord, "‘’′"), "'"),
    **dict.fromkeys(map(ord, "µμ"), "u"),
    **dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff"), ""),  # invisible, and left by copy and paste
    ord("⁄"): "/",
    ord("№"): "#",
    ord("↧"): " DEPTH ",
}


def tidy(text: str) -> str:
    """Look-alike characters as ASCII, and single spaces."""
    return " ".join(text.translate(_FOLDED).replace("''", '"').split())
