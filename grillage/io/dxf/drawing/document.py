"""Opens a DXF file, or says why it is not one."""

import codecs
import io
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ezdxf import recover
from ezdxf.audit import AuditError
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.tools.codepage import toencoding

from grillage import limits
from grillage.errors import ModelError
from grillage.io.decoding import marked

PLAN_ALONE = "save the structural plan alone, without other drawings, hatching and unused blocks"

_BINARY = b"AutoCAD Binary DXF\r\n\x1a\0"
_AGAIN = "save it again as DXF from the CAD program"
_OTHER_FILES = {
    rb"AC\d[\d.]\d": "this is a DWG file, which is not read; save it as DXF from the CAD program.",
    rb"%PDF": "this is a PDF, which has no layers to read; ask for the drawing as DXF.",
    rb"PK\x03\x04|\x1f\x8b": "this is a compressed archive; unpack it, and give the DXF file.",
    rb"\x89PNG|\xff\xd8\xff": "this is a picture; ask for the drawing as DXF.",
    rb"ISO-10303": "this is an IFC or STEP model; export the floor's plan from it as DXF.",
}
_SECTION = re.compile(r"^[ \t]*0[ \t]*\nSECTION[ \t]*$", re.MULTILINE)
_ENTITY = re.compile(r"\n *0\n[A-Z3]")
# The code 0, and then the name of a type.
_BINARY_ENTITY = re.compile(rb"\0(?:3D)?[A-Z][A-Z_]{2,30}(?=\0)")
_BAD_NUMBERS = (AuditError.INVALID_FLOATING_POINT_VALUE, AuditError.INVALID_INTEGER_VALUE)


def open_document(raw: bytes, encoding: str | None) -> tuple[Document, list[str]]:
    """The document, and warnings about the way that it had to be read."""
    if not raw.strip():
        raise ModelError(f"the file is empty; {_AGAIN}.")
    for start, message in _OTHER_FILES.items():
        if re.match(start, raw):
            raise ModelError(message)
    if raw.startswith(_BINARY):
        if b"EOF\0" not in raw[-64:]:
            raise _cut_short()
        limits.require("drawing_entities", len(_BINARY_ENTITY.findall(raw)), mend=PLAN_ALONE)
        with refusing_damage():
            return Document.load(binary_tags_loader(raw)), []
    text, warnings = _decoded(raw, encoding)
    text = _whole(text)
    limits.require("drawing_entities", len(_ENTITY.findall(text)), mend=PLAN_ALONE)
    with refusing_damage():
        # Whatever the strict reader stumbles on, the lenient one mends or names.
        with suppress(Exception):
            return Document.read(io.StringIO(text)), warnings
        return _recovered(text, warnings)


@contextmanager
def refusing_damage() -> Iterator[None]:
    """ezdxf meets a damaged file with errors of every type, and logs to the terminal."""
    logger = logging.getLogger("ezdxf")
    was_disabled, logger.disabled = logger.disabled, True
    try:
        yield
    except (ModelError, MemoryError):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:120].rstrip(".")
        said = f" ({cause})" if cause and isinstance(error, DXFError) else ""
        raise ModelError(f"the file is damaged{said}; {_AGAIN}.") from error
    finally:
        logger.disabled = was_disabled


def _cut_short() -> ModelError:
    return ModelError(f"the file is damaged: it is cut short; copy it again, or {_AGAIN}.")


def _decoded(raw: bytes, encoding: str | None) -> tuple[str, list[str]]:
    """Programs write UTF-8 under any header, so it is tried before the header's code page."""
    encoding = marked(raw) or encoding
    if encoding:
        try:
            return raw.decode(encoding, errors="replace"), []
        except (LookupError, ValueError):
            raise ModelError(f"unknown encoding {encoding!r}; use one such as cp1252.") from None
    with suppress(UnicodeDecodeError):
        return raw.decode(), []
    version = re.search(rb"\$ACADVER\s+1\s+(AC\d{4})", raw)
    named = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", raw)
    page = toencoding(named[1].decode()) if named else "cp1252"
    if named and (dos := re.fullmatch(rb"(?i)dos(\d+)", named[1])):
        with suppress(LookupError):
            page = codecs.lookup(f"cp{dos[1].decode()}").name
    # From AutoCAD 2007 on, the text should be UTF-8 and the code page means nothing.
    if named and not (version and version[1] >= b"AC1021"):
        return raw.decode(page, errors="replace"), []
    warning = f"the text is not UTF-8, and was read as {page}; if it is misspelt, give --encoding."
    return raw.decode(page, errors="replace"), [warning]


def _whole(text: str) -> str:
    """From the first section to the end mark, without which part of the plan could be missing."""
    text = re.sub(r"[ \t]*(?:\r+\n|\r|\n)", "\n", text) if re.search(r"\r| \n|\t\n", text) else text
    text = text.lstrip("\ufeff")
    if not (start := _SECTION.search(text)):
        raise ModelError("this is not a DXF file; give a plan saved as DXF from a CAD program.")
    # Comments take the place of what comes before, so that messages give the file's line numbers.
    text = "999\n\n" * (text.count("\n", 0, start.start()) // 2) + text[start.start() :]
    text = text.rstrip("\x1a\0 \t\n") + "\n"
    if re.search(r"\n *0\nEOF\n", text):
        return text
    if text.endswith("\nENDSEC\n") and "\nENTITIES\n" in text:
        return text + "0\nEOF\n"
    raise _cut_short()


def _recovered(text: str, warnings: list[str]) -> tuple[Document, list[str]]:
    document, audit = recover.read(io.BytesIO(text.encode("ascii", "dxfreplace")))
    for error in audit.errors:
        # The lenient reader would take 1,5 for 1.
        if error.code in _BAD_NUMBERS and (
            found := re.search(r'"(.*)" near (.*) as', error.message)
        ):
            raise ModelError(
                f"the file is damaged: {found[1][:40]!r} near {found[2]} is not a number; {_AGAIN}."
            )
    warning = (
        "the file has faults, and was read as far as they allow; check that nothing is missing."
    )
    return document, [*warnings, warning]
