"""Pictures as a page holds them."""

import re
from base64 import b64encode
from io import BytesIO, StringIO
from typing import NamedTuple

from matplotlib import rc_context
from matplotlib.figure import Figure
from PIL.Image import Image

from grillage.errors import ModelError
from grillage.io import atomic
from grillage.view.contours.bands import COLOURS
from grillage.view.pictures import FONTS, any_script

_OUTLINE = re.compile(r'<path (?:id="\w+" )?d="[^"]*"')


class Picture(NamedTuple):
    source: str
    caption: str


def require_html(path: atomic.StrPath) -> None:
    if not str(path).lower().endswith((".html", ".htm")):
        raise ModelError(f"cannot write {path}; a report is a page, so end the name with .html.")


def _source(content: bytes, kind: str) -> str:
    return f"data:image/{kind};base64,{b64encode(content).decode()}"


def still(image: Image, caption: str) -> Picture:
    """With full colour in every pixel, so that thin lines keep theirs."""
    image.save(file := BytesIO(), "jpeg", quality=90, subsampling=0, optimize=True)
    return Picture(_source(file.getvalue(), "jpeg"), caption)


def vector(svg: str, caption: str) -> Picture:
    return Picture(_source(svg.encode(errors="replace"), "svg+xml"), caption)


def drawn(figure: Figure, caption: str) -> Picture:
    file = StringIO()
    # As outlines, contours would double the size of a report.
    for axes in figure.axes:
        for shapes in axes.collections:
            shapes.set_rasterized(shapes.get_rasterized() or shapes.get_gid() == COLOURS)
    # Text stays text, so the browser sets it in any script.
    with any_script(), rc_context({"svg.fonttype": "none", "font.sans-serif": FONTS.split(",")}):
        figure.savefig(file, format="svg", dpi=160, metadata={"Date": None})
    return vector(_OUTLINE.sub(_shortened, file.getvalue()), caption)


def _shortened(outline: re.Match[str]) -> str:
    """To a hundredth of a point."""
    return re.sub(r"(?<=\.\d\d)\d+| \n|(?<=[A-Z]) ", "", outline[0])
