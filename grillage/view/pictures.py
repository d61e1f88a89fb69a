"""What all pictures share: users' text kept plain, and saving."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from grillage.errors import ModelError
from grillage.io import atomic
from grillage.progress import stage

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DRAWING_FORMATS = ("png", "svg", "pdf")
INK, NOTE, RED, BLUE = "#30343a", "#5b6470", "#b2402f", "#2b6aa8"
FONTS = "DejaVu Sans,Verdana,sans-serif"
"""For a browser: matplotlib's own, by which labels are placed, or else one as wide."""


def picture_format(path: atomic.StrPath, formats: Sequence[str] = DRAWING_FORMATS) -> str:
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in formats:
        endings = ", ".join(f".{known}" for known in formats[:-1])
        raise ModelError(f"cannot draw {path}; end the name with {endings} or .{formats[-1]}.")
    return kind


@stage("Saving the drawing")
def save(figure: "Figure", path: atomic.StrPath, keep: Iterable[atomic.StrPath] = ()) -> None:
    with atomic.replacing(path, keep=keep) as draft, any_script():
        figure.savefig(draft, format=picture_format(path), dpi=110)


@contextmanager
def any_script() -> Iterator[None]:
    """A letter that the font lacks is drawn as a box, which says as much as the warning."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|.* does not support .* natively")
        yield


def shortened(text: object, most: int = 70) -> str:
    """On one line, with no control characters."""
    shown = "".join(sign if sign.isprintable() else " " for sign in str(text))
    return shown if len(shown) <= most else shown[: most - 1] + "…"


def plain(text: object, most: int = 70) -> str:
    """Users' text for matplotlib, with no mathematics read into it."""
    return shortened(text, most).replace("$", r"\$")


def tick_text(value: float, _: object = None) -> str:
    """In full, so that a survey coordinate needs no offset beside its axis."""
    return f"{round(value, 12) + 0.0:.10g}".replace("-", "−")


def inches(
    figure: "Figure", left: float, bottom: float, width: float, height: float
) -> tuple[float, float, float, float]:
    """A place for axes. Drawings are laid out by hand, so that labels can be placed as they are
    written, and since a layout engine would double the time of a report."""
    wide, tall = figure.get_size_inches().tolist()
    return left / wide, bottom / tall, width / wide, height / tall
