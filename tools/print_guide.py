"""Makes the operator's guide into one file, with its pictures inside, to print from any browser.

python tools/print_guide.py OUT.html
"""

import base64
import html
import re
import sys
from pathlib import Path

from markdown_it import MarkdownIt

GUIDE = Path(__file__).parents[1] / "docs" / "using.md"
_PICTURE_TYPES = {".png": "image/png", ".svg": "image/svg+xml"}
_HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<style>
@page { margin: 15mm; }
body { max-width: 180mm; margin: auto; font: 10.5pt/1.35 sans-serif; }
h2 { margin: 1.2em 0 .4em; border-bottom: 1px solid; break-after: avoid; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .2em .5em; border: 1px solid #999; text-align: left; vertical-align: top; }
h3 { break-after: avoid; }
tr, li, img { break-inside: avoid; }
img[src^="data:image/png"] { width: 42mm; image-rendering: pixelated; }
img[src^="data:image/svg"] { width: 105mm; }
</style>
"""


def _inlined(source: re.Match[str]) -> str:
    path = GUIDE.parent / source["path"]
    return f'src="data:{_PICTURE_TYPES[path.suffix]};base64,{base64.b64encode(path.read_bytes()).decode()}"'


def title(source: Path) -> str:
    return source.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")


def _on_paper(link: re.Match[str]) -> str:
    """Paper has no links, so one to another page names that page."""
    other = title(GUIDE.parent / link["path"]) if link["path"].endswith(".md") else ""
    is_named = other.lower() in link["words"].lower()
    return link["words"] if is_named else f"{link['words']} (see <i>{html.escape(other)}</i>)"


def page(source: Path = GUIDE) -> str:
    """Any page of the manual."""
    body = MarkdownIt("commonmark").enable("table").render(source.read_text(encoding="utf-8"))
    without_links = re.sub(
        r'<a href="(?P<path>[^"#]*)[^>]*>(?P<words>.*?)</a>', _on_paper, body, flags=re.DOTALL
    )
    return f"{_HEAD}<title>threadgauge: {html.escape(title(source))}</title>\n" + re.sub(
        r'src="(?P<path>[^"]+)"', _inlined, without_links
    )


if __name__ == "__main__":
    out = Path(sys.argv[1])
    out.parent.mkdir(parents=True, exist_ok=True)
    out.write_text(page(), encoding="utf-8")
    print(f"Open {out} in a browser, and print it.")
