"""The columns of job lists and wire sets, with their headings in English, French and German.

Letter case, accents, spaces and punctuation in a heading do not matter.
"""

import re
from collections.abc import Sequence

from threadgauge.lookalikes import tidy
from threadgauge.spreadsheets import Column, Layout, squashed

VERSION = 1

# A heading with one of these words names something that is no limit of a diameter, whatever its figures.
OTHER_QUANTITY = re.compile(
    r"qty|quantit|menge|anzahl|stock|bestand|price|preis|prix|cost|weight|gewicht|poids|serial|suit|torque"
    r"|depth|deep|tiefe|profondeur|length|\blg\b|(?<!f)l(?:ä|ae?)nge|longueur|drill|bohrer|foret"
    r"|\brough|rauh|rugos"
    r"|chamfer|fase\b|chanfrein|run-?out|rundlauf|battement|concentr|hardness|h(?:ä|ae?)rte|duret"
    r"|blank|rohling|remar[kq]|[ck]omment|merkung|hinweis|observation"
    r"|speed|feed|rpm|actual|measured|result|sample|\bist(?:wert|ma|\b)|messwert|mesur[eé]e?\b|relev[eé]"
    r"|(?<![a-z])(?:date|time)s?(?![a-z])|\br[az]\b"
)
_ABOUT_A_STEP = re.compile(
    "coat|plat[ei]|thick|wire|master|allowance|oversize|undersize|lead|schicht|aufmass|draht|dicke"
    "|revet|epaiss|pige|etalon|zin[ck]|anod|elox|nickel|chrom"
)
TOLERANCED = ("Nominal", "+Tol", "-Tol")  # as the template heads them
BEFORE_COATING = re.compile(r"\bpre\b|\bpre(?:plat|coat)|before|\bvor\b|avant")
_MICROMETRES = re.compile(r"(?<!r[az] )(?<!r[az])(?<![\d.,])\d+(?:[.,]\d+)? ?um\b")
_LENGTH = re.compile(r"\d ?(?:um|mm|thou)\b|^[-+±]?\d*[.,]\d+$")
_A_COAT_IN_FIGURES = re.compile(r"[\d.,]+(?: ?- ?[\d.,]+)?")


def might_change_limits(heading: str, cells: Sequence[str]) -> bool:
    """Whether a column that is not known looks as if it gives a coat, a wire, a class or the like.

    Whether it gives limits depends on each row's thread, and is for `drawing_limits` to say.
    """
    name, words = squashed(heading), tidy(heading).lower()
    texts = {tidy(cell[:80]).lower() for cell in cells}
    if "engage" in name:
        return True
    if re.search("coat|plat[ei]|thick", name) and any(map(_MICROMETRES.search, texts)):
        return True
    if (
        OTHER_QUANTITY.search(words)
        or BEFORE_COATING.search(words)
        or re.search(r"descr|material|\btol|abma|cart", words)
    ):
        return False
    if re.search(r"class|start|edition|[ _(\[]um\b", words):
        return any(map(str.isdigit, "".join(texts)))
    if re.search("coat|plat[ei]|thick|wire", name) and any(map(_A_COAT_IN_FIGURES.fullmatch, texts)):
        return True
    return any(map((_LENGTH if _ABOUT_A_STEP.search(name) else _MICROMETRES).search, texts))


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
            last="item number, item no, item code, item ID, material number, Materialnummer, SKU",
        ),
        Column(
            "revision",
            likely="revision, rev, rev no, rev level, revision level, part rev, part rev level,"
            " drawing rev, dwg rev, Änderungsindex,"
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
            "char no",
            likely="char no, char, char nr, char number, characteristic no, characteristic number, balloon,"
            " balloon no, balloon number, bubble, bubble no, Merkmal-Nr, Merkmalsnummer, Merkmalnummer,"
            " Prüfmerkmal-Nr, Stempel-Nr, n° caractéristique, n° de caractéristique, repère, bulle, n° bulle",
            vague="no, nr, n°, Pos, Pos-Nr, lfd Nr",
            is_label=True,
            takes_anything=True,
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
            "(surface)?(finish|treatment)|pre(plat|coat)(e|ed|ing)?$|oberflache|finition|traitement",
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
