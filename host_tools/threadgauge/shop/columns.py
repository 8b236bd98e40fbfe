"""The columns of job lists and wire sets, with their headings in English, French and German.

Letter case, accents, spaces and punctuation in a heading do not matter.
"""

import re
from collections.abc import Sequence

from threadgauge.lookalikes import tidy
from threadgauge.spreadsheets import Column, Layout, squashed

VERSION = 1

_CLERICAL = re.compile(
    r"descr|material|drawing|qty|quantity|price|cost|weight|serial|suit|torque|depth|tiefe|profondeur|drill"
    r"|length|l(?:ä|ae?)nge|longueur|rough|(?:date|time|item)s?(?![a-z])|\brev(?![eê]t|est)|\br[az]\b"
)
_ABOUT_LIMITS = re.compile(r"\b(?:min|max|tol)|limit|coat|plat[ei]|thick|wire|master|class|start|edition")
_MAYBE_ABOUT_LIMITS = re.compile(
    "upper|lower|allowance|oversize|undersize|lead|schicht|grenz|abmass|aufmass|ober|unter|draht|dicke"
    "|revet|epaiss|pige|etalon|ecart|zin[ck]|anod|elox|nickel|chrom"
)
_MICROMETRES = re.compile(r"(?<!r[az] )(?<!r[az])(?<![\d.,])\d+(?:[.,]\d+)? ?um\b")
_LENGTH = re.compile(r"\d ?(?:um|mm|thou)\b|^[-+±]?\d*[.,]\d+$")


def might_change_limits(heading: str, cells: Sequence[str]) -> bool:
    """Whether a column that is not known looks as if it gives limits, a coat, a wire or the like."""
    name, words = squashed(heading), tidy(heading).lower()
    texts = {tidy(cell[:80]).lower() for cell in cells}
    has_figures = any(map(str.isdigit, "".join(texts)))
    if "engage" in name:
        return True
    if _ABOUT_LIMITS.search(words) and any(map(_MICROMETRES.search, texts)):
        return True
    if _CLERICAL.search(words):
        return False
    if _ABOUT_LIMITS.search(words) or re.search(r"[ _(\[]um\b", words):
        return has_figures
    return any(map((_LENGTH if _MAYBE_ABOUT_LIMITS.search(name) else _MICROMETRES).search, texts))


def _limit(name: str, sure: str, likely: str) -> Column:
    under = ("limits", "limit", "own limits", "diameter", "Grenzen", "Grenzmaße", "limites")
    return Column(name, sure, ",".join([likely, *(f"{each} {name}" for each in under)]), is_length=True)


def _end_of_coat(end: str) -> Column:
    coats = ("coating", "coat", "plating", "coating thickness", "Schichtdicke", "Beschichtung", "revêtement")
    headings = (f"{coat} {end},{end} {coat}" for coat in coats)
    return Column(f"coating {end}", likely=",".join(headings), is_length=True)


_WIRE = "wires, wire size, wire diameter, wire dia"
_WIRE_ABROAD = (
    "measuring wire, thread wire, Draht, Drähte, Drahtdurchmesser, Draht Ø, Messdraht, Messdrähte,"
    " Messdrahtdurchmesser, Messdraht Ø, Prüfdraht, pige, piges, diamètre pige, diamètre de pige,"
    " diamètre des piges, Ø pige, Ø piges, fil, fils"
)
_UNIT = Column("unit", "units", "Einheit, Maßeinheit, unité, unités")

# These two only fill the gauge's lists: see `rosters`.
OPERATOR, LOT = (
    Column(name, likely=headings, is_label=True, takes_anything=True)
    for name, headings in (
        (
            "operator",
            "operator, operators, inspector, inspectors, Bediener, Prüfer, Werker, opérateur, opérateurs",
        ),
        ("lot", "lot, lots, lot no, lot number, batch, batches, batch no, Los, Losnummer, Charge, n° de lot"),
    )
)

JOB_LIST = Layout(
    "job list",
    (
        Column(
            "part",
            "part number, part no, part nr, part num, PN",
            "part ID, part code, Teil, Teilenummer, Teile-Nr, Teil-Nr, Sachnummer, Sach-Nr, Artikelnummer,"
            " Artikel-Nr, Art-Nr, pièce, n° pièce, n° de pièce, no pièce, numéro de pièce, réf pièce,"
            " référence pièce, code article",
            "part name, component, drawing, drawing no, drawing number,"
            " Artikel, Bauteil, Werkstück, article, référence, réf",
            required=True,
            is_label=True,
        ),
        Column(
            "revision",
            likely="revision, rev, rev no, rev level, part rev, drawing rev, dwg rev, Änderungsindex,"
            " Änderungsstand, Änd-Index, Zeichnungsindex, indice, indice plan",
            vague="issue, version",
            is_label=True,
            takes_anything=True,
        ),
        Column(
            "operation",
            "op, op no, operation no, operation number",
            "op seq, op sequence, operation seq, operation sequence, op nr, op num, op number, op code,"
            " oper, oper no, oper seq, operation nr, Arbeitsgang, Arbeitsgang-Nr, Arbeitsgangnummer, AG,"
            " AG-Nr, AFO, Arbeitsfolge, Vorgang, Vorgangsnummer, n° opération, n° d'opération, n° op",
            "phase",
            is_label=True,
        ),
        Column(
            "designation",
            "thread, thread designation, thread size, callout, Gewinde, Gewindebezeichnung, filetage,"
            " désignation du filetage, désignation filetage",
            "designation, thread callout, thread spec, Gewindegröße",
            "Bezeichnung, filet, taraudage",
            required=True,
        ),
        Column(
            "class",
            likely="class, thread class, tolerance class, class of fit, fit class, Klasse, Toleranzklasse,"
            " Toleranzfeld, Gewindeklasse, classe, classe de tolérance",
            vague="tolerance, tol, fit, Toleranz, Passung",
        ),
        Column(
            "thread pitch",
            likely="thread pitch, pitch, Steigung, pas",
            vague="TPI",
            takes_anything=True,
        ),
        Column(
            "side",
            likely="side, int/ext, ext/int, internal/external, external/internal, bolt/nut, innen/außen,"
            " außen/innen, Seite, côté, vis/écrou",
            takes_anything=True,
        ),
        Column(
            "diameter",
            "dia, measure",
            "Ø, diam, Durchmesser, diamètre",
            "characteristic, feature, Merkmal, Prüfmerkmal, caractéristique",
            required=True,
        ),
        Column(
            "method",
            likely="measuring method, Methode, Messmethode, Messverfahren, Prüfverfahren, méthode de mesure",
            vague="Verfahren",
        ),
        Column("wire", _WIRE, _WIRE_ABROAD, is_length=True),
        Column(
            "coating",
            "coating thickness, coat, plating, plating thickness",
            "Beschichtung, Schichtdicke, Beschichtungsdicke, Überzug, revêtement,"
            " épaisseur de revêtement, épaisseur du revêtement, épaisseur revêtement",
            is_length=True,
        ),
        _end_of_coat("min"),
        _end_of_coat("max"),
        Column(
            "master",
            "master size, master diameter",
            "master dia, setting master, Einstellmeister, Einstellmaß, Einstellnormal, étalon, cote étalon",
            is_length=True,
        ),
        _limit(
            "min",
            "minimum, own min, min limit, lower limit, LSL",
            "low limit, Mindestmaß, Kleinstmaß, Untergrenze, untere Grenze, UGW, mini, cote mini,"
            " limite inférieure",
        ),
        _limit(
            "max",
            "maximum, own max, max limit, upper limit, USL",
            "high limit, Höchstmaß, Größtmaß, Obergrenze, obere Grenze, OGW, maxi, cote maxi,"
            " limite supérieure",
        ),
        Column("places", "seatings, number of places", "Messstellen, Anzahl Messstellen, points de mesure"),
        Column(
            "max spread",
            "spread, spread max, spread limit",
            "max Spannweite, Spannweite, étendue max",
            is_length=True,
        ),
        _UNIT,
        OPERATOR,
        LOT,
    ),
    VERSION,
    might_change_limits,
    familiar=(
        ("operat(or|eur)", ""),
        (
            "(surface)?(finish|treatment)|pre(plat|coat)(e|ed|ing)?|oberflache|finition|traitement",
            "the limits allow for no coat, so for a thread that is still to be plated"
            " give the thickness under Coating",
        ),
    ),
)

WIRE_SET = Layout(
    "wire set",
    (
        Column(
            "wire",
            _WIRE,
            _WIRE_ABROAD,
            "size, diameter, dia, Ø, Durchmesser, Größe, diamètre, taille",
            required=True,
            is_length=True,
        ),
        _UNIT,
    ),
    VERSION,
)
