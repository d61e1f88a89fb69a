"""A design's tables as a workbook, or as a folder of CSV files."""

from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from grillage.errors import ModelError
from grillage.io import atomic
from grillage.io.tables import Book, csv_folder, workbook
from grillage.progress import stage
from grillage.reinforcement.design import Design
from grillage.studies.design.listing import Listing
from grillage.studies.design.overview import SECOND_HAND, verdict

_NOT_FOLDERS = (".csv", ".xls", ".xlsm", ".ods", ".json", ".toml", ".html", ".htm", ".pdf")


def require_book(path: Path) -> None:
    if path.suffix.lower() in _NOT_FOLDERS and not path.is_dir():
        raise ModelError(
            f"cannot write the tables to {path}; end the name with .xlsx for a workbook, or name "
            "a folder for CSV files."
        )


@stage("Writing the design tables")
def write_design(
    design: Design, tables: dict[str, Listing], path: Path, keep: Iterable[atomic.StrPath] = ()
) -> None:
    """A table with no rows is written too, so that none is left from an earlier design."""
    require_book(path)
    if path.suffix.lower() == ".xlsx":
        with atomic.replacing(path, keep=keep) as draft, workbook(draft) as book:
            _fill(book, design, tables)
    else:
        atomic.refuse_input(path, keep := list(keep))
        with atomic.staging(path, keep=keep) as drafts, csv_folder(drafts) as book:
            _fill(book, design, tables)


def _fill(book: Book, design: Design, tables: dict[str, Listing]) -> None:
    about = [
        ("title", design.model.title),
        ("code", design.code),
        ("result", verdict(design)),
        ("program", f"grillage {version('grillage')}"),
        *(("warning", warning) for warning in design.warnings),
        *(("not checked", what) for what in design.not_checked),
        ("note", SECOND_HAND),
    ]
    book.add("about_design", ("item", "value"), about)
    for name, table in tables.items():
        book.add(name, table.headers(), table.rows)
