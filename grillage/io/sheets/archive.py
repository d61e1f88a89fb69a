"""A workbook as the zip archive that it is. ECMA-376, part 2, defines the relationships in it."""

import posixpath
from xml.etree import ElementTree
from zipfile import ZipFile

from grillage import limits

# What a cell's tags add to its content, in bytes, with its share of those of its row.
_MARKUP = 80
_MEND = "delete what the model does not need"


def require_small(archive: ZipFile) -> None:
    """Cells have a limit of their own, so their markup does not count towards the size.

    A long table would otherwise be refused as a workbook, though it is far within the limit as CSV.
    """
    if sum(member.file_size for member in archive.infolist()) <= limits.current().file_bytes:
        return
    size = cells = 0
    for member in archive.infolist():
        with archive.open(member) as content:
            while chunk := content.read(1 << 22):
                size, cells = size + len(chunk), cells + chunk.count(b"<c ")
                limits.require("table_cells", cells, mend=_MEND)
                limits.require("file_bytes", size - _MARKUP * cells, mend=_MEND)


def sheet_members(archive: ZipFile) -> dict[str, str]:
    """By the title of each sheet, the name in the archive of its XML."""
    book = next(name for kind, name in _related(archive, "").values() if kind == "officeDocument")
    related = _related(archive, book)
    return {
        sheet.attrib["name"]: related[value][1]
        for sheet in ElementTree.fromstring(archive.read(book)).iterfind("{*}sheets/{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id") and value
    }


def _related(archive: ZipFile, member: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of each member that one refers to, by the id of the reference."""
    folder, name = posixpath.split(member)
    listing = ElementTree.fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    return {
        each.attrib["Id"]: (
            posixpath.basename(each.attrib["Type"]),
            posixpath.normpath(posixpath.join("/", folder, each.attrib["Target"])).lstrip("/"),
        )
        for each in listing
    }
