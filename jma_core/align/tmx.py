"""Reads translation memories in TMX."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree

from ..base.errors import JmaError

_LONG_CODES = {"jpn": "ja", "jp": "ja", "kor": "ko", "kr": "ko", "eng": "en"}
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_FORMATTING = {"bpt", "ept", "it", "ph", "ut"}  # these hold the original file's markup


def is_tmx(text: str) -> bool:
    return re.match(r"\s*<(\?xml|!DOCTYPE\s|!--|tmx\b)", text) is not None


def declared_encoding(data: bytes) -> str | None:
    """A Unicode encoding is left to detection, since editors change it and not the declaration."""
    found = re.match(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""", data)
    if found is None or found[1].lower().startswith(b"utf"):
        return None
    return found[1].decode()


def read_tmx(text: str, lang: str, name: str) -> list[tuple[str, str]]:
    """One pair for each unit. A language that a unit lacks is empty."""
    if "<!ENTITY" in text:
        raise JmaError(f"{name} declares entities, which TMX does not allow. Export it again.")
    pairs = []
    languages: set[str] = set()
    for unit in _units(text, name):
        segments: dict[str, str] = {}
        for variant in unit.iterfind("{*}tuv"):
            code = re.split("[-_]", variant.get(_XML_LANG) or variant.get("lang") or "")[0].lower()
            if (segment := variant.find("{*}seg")) is not None:
                segments.setdefault(_LONG_CODES.get(code, code), _plain_text(segment))
        languages.update(segments)
        pairs.append((segments.get(lang, ""), segments.get("en", "")))
    if not {lang, "en"} <= languages:
        found = ", ".join(sorted(languages - {""})) or "none"
        raise JmaError(f"{name} must be TMX with text in {lang} and en. Its languages: {found}.")
    return pairs


def _units(text: str, name: str) -> Iterator[ElementTree.Element]:
    parser: ElementTree.XMLPullParser = ElementTree.XMLPullParser()
    text = text.lstrip()
    try:
        for start in range(0, len(text), 1 << 20):
            parser.feed(text[start : start + (1 << 20)])
            for event in parser.read_events():
                element = event[-1]
                if isinstance(element, ElementTree.Element) and _name(element) == "tu":
                    yield element
                    element.clear()
        parser.close()
    except ElementTree.ParseError as error:
        raise JmaError(f"{name} is not well-formed XML: {error}. Export it again.") from error


def _plain_text(segment: ElementTree.Element) -> str:
    for element in segment.iter():
        if _name(element) in _FORMATTING:
            element.text = None
            del element[:]
    return re.sub(r"[ \t\r\n]+", " ", "".join(segment.itertext())).strip(" ")


def _name(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]
