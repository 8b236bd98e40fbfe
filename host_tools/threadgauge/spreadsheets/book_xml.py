"""The parts of an xlsx workbook, as text that can be changed a little without disturbing the rest."""

import io
import posixpath
import re
import zipfile
from datetime import datetime
from xml.etree import ElementTree

from threadgauge.spreadsheets.sheet_xml import attribute, with_attribute

_FIRST_OWN_FORMAT = 164  # Lower numbers are those of the built-in formats.
_DAY_ZERO, _DAY_ZERO_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)


def start_tag(xml: str, name: str) -> re.Match[str] | None:
    """The group `prefix` is what stands before the element's name, such as "x:", and may be empty."""
    return re.search(rf"<(?P<prefix>(?:\w+:)?){name}(?=[\s/>])[^>]*>", xml)


def replaced(xml: str, match: re.Match[str], text: str) -> str:
    return xml[: match.start()] + text + xml[match.end() :]


def with_child(xml: str, parent: str, name: str, attributes: str) -> tuple[str, int]:
    """The XML with such an element in the list that `parent` names, and the element's place in that list."""
    start = start_tag(xml, parent)
    assert start
    prefix, is_empty = start["prefix"], start[0].endswith("/>")
    end = start.end() if is_empty else xml.index(f"</{prefix}{parent}>", start.end())
    content, child = xml[start.end() : end], f"<{prefix}{name} {attributes}/>"
    children = re.findall(rf"<{prefix}{name}(?=[\s/>])[^>]*>", content)
    if child in children:
        return xml, children.index(child)
    tag = with_attribute(start[0].replace("/>", ">"), "count", len(children) + 1)
    close = f"</{prefix}{parent}>" if is_empty else ""
    return xml[: start.start()] + tag + content + child + close + xml[end:], len(children)


class Book:
    def __init__(self, data: bytes) -> None:
        self.archive = zipfile.ZipFile(io.BytesIO(data))
        self.changed: dict[str, str] = {}  # the new texts of parts, by name
        [self.name] = self.related("", "officeDocument").values()
        self._styles: dict[str, int] = {}
        properties = start_tag(self.text(self.name), "workbookPr")
        is_1904 = properties and attribute(properties[0], "date1904") in ("1", "true")
        self.day_zero = _DAY_ZERO_1904 if is_1904 else _DAY_ZERO

    def text(self, part: str) -> str:
        return self.changed.get(part) or self.archive.read(part).decode("utf-8-sig")

    def related(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind that a part refers to, by the id of the reference."""
        folder, name = posixpath.split(part)
        index = posixpath.join(folder, "_rels", f"{name}.rels")
        if index not in self.archive.namelist():
            return {}
        return {
            each.attrib["Id"]: posixpath.normpath(posixpath.join("/", folder, each.attrib["Target"]))[1:]
            for each in ElementTree.fromstring(self.archive.read(index))
            if each.attrib["Type"].endswith(f"/{kind}")
        }

    def sheet(self, title: str) -> tuple[int, str]:
        """Its place among the sheets, and the name of its part."""
        sheets = ElementTree.fromstring(self.archive.read(self.name)).findall("{*}sheets/{*}sheet")
        place = [each.get("name") for each in sheets].index(title)
        [reference] = (value for name, value in sheets[place].items() if name.endswith("}id"))
        return place, self.related(self.name, "worksheet")[reference]

    def style(self, number_format: str) -> str:
        """The attribute that gives a cell this format. A workbook that lacks the style gains it."""
        if number_format not in self._styles:
            parts = list(self.related(self.name, "styles").values())
            if not parts:
                return ""
            xml, number = self._with_format(self.text(parts[0]), number_format)
            style = f'numFmtId="{number}" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"'
            self.changed[parts[0]], self._styles[number_format] = with_child(xml, "cellXfs", "xf", style)
        return f' s="{self._styles[number_format]}"'

    @staticmethod
    def _with_format(xml: str, code: str) -> tuple[str, int]:
        styles = ElementTree.fromstring(xml)
        listed = styles.findall("{*}numFmts/{*}numFmt")
        if known := [int(each.attrib["numFmtId"]) for each in listed if each.get("formatCode") == code]:
            return xml, known[0]
        taken = (int(each.attrib["numFmtId"]) for each in styles.findall(".//{*}numFmt"))
        number = max([_FIRST_OWN_FORMAT - 1, *taken]) + 1
        if not start_tag(xml, "numFmts") and (root := start_tag(xml, "styleSheet")):
            xml = replaced(xml, root, f"{root[0]}<{root['prefix']}numFmts/>")
        return with_child(xml, "numFmts", "numFmt", f'numFmtId="{number}" formatCode="{code}"')[0], number

    def recalculate_on_opening(self) -> None:
        """The user's formulas still hold their results from before the change."""
        xml = self.text(self.name)
        if settings := start_tag(xml, "calcPr"):
            xml = replaced(xml, settings, with_attribute(settings[0], "fullCalcOnLoad", 1))
        else:  # The schema puts calcPr after the last of these elements.
            before = "sheets|functionGroups|externalReferences|definedNames"
            ending = rf"</(?P<of_closing>\w+:)?(?:{before})>|<(?P<of_empty>\w+:)?(?:{before})\s*/>"
            *_, last = re.finditer(ending, xml)
            prefix = last["of_closing"] or last["of_empty"] or ""
            xml = replaced(xml, last, f'{last[0]}<{prefix}calcPr fullCalcOnLoad="1"/>')
        self.changed[self.name] = xml
