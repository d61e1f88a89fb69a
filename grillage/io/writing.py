"""A model as a file that reads back unchanged."""

import json
from pathlib import Path
from typing import Any

import msgspec

from grillage.errors import ModelError
from grillage.floor.model import Floor
from grillage.frame.model import Frame
from grillage.io import atomic
from grillage.schema import checked
from grillage.schema.check import FORMAT
from grillage.schema.types import fields_of, folded
from grillage.schema.walk import as_table


def save(model: Frame | Floor, path: atomic.StrPath) -> None:
    """Writes a model, so that `load` reads it back unchanged.

    Every number is written in the model's own units. The comments of the file that the model was
    read from are not kept. An existing file is replaced only once the new one is complete.

    Args:
        model: A `Floor` or a `Frame`.
        path: A name that ends in .toml, .json or .xlsx. A name with no suffix is a folder, which
            gets a CSV file for each table.

    Raises:
        ModelError: If the model has a bad value, or the file cannot be written.

    Example:
        >>> import tempfile
        >>> import grillage
        >>> floor = grillage.load("models/office.toml")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     save(floor, f"{folder}/office.xlsx")
        ...     grillage.load(f"{folder}/office.xlsx") == floor
        True
    """
    data, path = to_dict(model), Path(path)
    suffix = path.suffix.lower()
    if suffix == ".toml":
        atomic.write_text(path, _toml(data))
    elif suffix == ".json":
        atomic.write_text(path, _json(data))
    elif suffix == ".xlsx" or not suffix or path.is_dir():
        _save_sheets(data, type(model), path)
    else:
        raise ModelError(
            f"cannot save a model as {path}; end the name in .toml, .json or .xlsx, or give a "
            "folder's name with no suffix for CSV files."
        )


def _save_sheets(data: dict[str, Any], cls: type[Frame | Floor], path: Path) -> None:
    from grillage.io.sheets.layout import sheet_names
    from grillage.io.sheets.writing import write_sheets
    from grillage.io.tables import csv_folder, workbook

    if path.suffix.lower() == ".xlsx":
        with atomic.replacing(path) as draft, workbook(draft) as book:
            write_sheets(data, cls, book)
        return
    # An earlier model's table would be read as part of this one.
    stale = [file for file in path.glob("*.[cCtT][sS][vV]") if folded(file.stem) in sheet_names()]
    with atomic.staging(path, stale=stale) as drafts, csv_folder(drafts) as book:
        write_sheets(data, cls, book)


def to_dict(model: Frame | Floor) -> dict[str, Any]:
    """The tables of a model's file, without the values that are defaults."""
    model = checked(model)
    data = {"format": FORMAT, **_pruned(model)}
    # Even an empty table of nodes marks a frame, and an empty grid a floor.
    if "panels" not in data:
        data.setdefault("grid" if isinstance(model, Floor) else "nodes", {})
    return data


def _pruned(entry: msgspec.Struct) -> dict[str, Any]:
    """msgspec leaves in a default that is only equal, and not the same object."""
    defaults = {
        field.encode_name: field.default
        if field.default_factory is msgspec.NODEFAULT
        else field.default_factory()
        for field in msgspec.structs.fields(entry)
    }
    table = as_table(entry)
    return {
        key: _pruned(value) if isinstance(value, msgspec.Struct) else msgspec.to_builtins(value)
        for key in fields_of(type(entry))
        if (value := table[key]) != defaults[key]
    }


def _json(data: dict[str, Any]) -> str:
    """One line an entry."""

    def text(value: Any) -> str:
        return msgspec.json.format(msgspec.json.encode(value), indent=0).decode()

    def block(value: Any) -> str:
        if isinstance(value, dict) and any(not isinstance(v, str) for v in value.values()):
            rows = (f"    {text(key)}: {text(entry)}" for key, entry in value.items())
            return "{\n" + ",\n".join(rows) + "\n  }"
        if isinstance(value, list):
            return "[\n" + ",\n".join(f"    {text(entry)}" for entry in value) + "\n  ]"
        return text(value)

    return "{\n" + ",\n".join(f'  "{key}": {block(value)}' for key, value in data.items()) + "\n}\n"


def _toml(data: dict[str, Any]) -> str:
    """One line a named entry, as people write them; tomli-w would give each number a line."""
    head = {k: v for k, v in data.items() if k == "units" or not isinstance(v, dict | list)}
    blocks = [_pairs(head)]
    for key, value in data.items():
        if isinstance(value, list):
            blocks += [f"[[{key}]]\n{_pairs(entry)}" for entry in value]
        elif key not in head:
            blocks.append(f"[{key}]\n{_pairs(value)}")
    return "\n".join(blocks)


def _pairs(table: dict[str, Any]) -> str:
    return "".join(f"{_key(key)} = {inline(value)}\n" for key, value in table.items())


def _key(key: str) -> str:
    return key if key.isascii() and key.replace("_", "a").isalnum() else inline(key)


def inline(value: Any) -> str:
    if isinstance(value, dict):
        pairs = ", ".join(f"{_key(key)} = {inline(item)}" for key, item in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(inline, value))}]"
    if isinstance(value, float):
        return repr(value)
    # TOML's strings, whole numbers and booleans are JSON's, but it forbids a raw DEL.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
