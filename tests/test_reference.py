"""The reference pages list every key of a model and every option of a command."""

import re
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints

import pytest
import typer
from msgspec import Struct, structs

import grillage
from grillage.cli.app import _application
from grillage.frame.common import Load, Model

DOCS = Path(__file__).parent.parent / "docs"
PAGES = {page.stem: page.read_text(encoding="utf-8") for page in DOCS.glob("reference/*.md")}
APPLICATION = typer.main.get_command(_application([]))
COMMON_OPTIONS = {"--encoding", "--idealisation"}


def sections(page):
    """The text under each heading of the second level, by that heading."""
    parts = re.split(r"^## (.*)\n", page, flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def rows(text):
    lines = (line for line in text.splitlines() if line.startswith("| ") and "| --- |" not in line)
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def listed(text):
    """The words in code type that head the rows of its tables. A load's key follows its kind."""
    heads, width = [], 1
    for row in rows(text):
        if not row[0].startswith("`") or row[0] == "`kind`":
            width = 2 if row[0] in ("`kind`", "") else 1
        heads += row[:width]
    return {code.split()[0].strip("[]") for code in re.findall(r"`([^`]+)`", " ".join(heads))}


def types_within(hint):
    yield hint
    if isinstance(hint, type) and issubclass(hint, Struct):
        parts = get_type_hints(hint).values()
    else:
        parts = () if get_origin(hint) is Literal else get_args(hint)
    for part in parts:
        yield from types_within(part)


TYPES = {*types_within(grillage.Floor), *types_within(grillage.Frame), Model, Load}
TABLES = sorted((t for t in TYPES if isinstance(t, type) and issubclass(t, Struct)), key=repr)


def own_keys(table):
    """Without those that all models or all loads share, which are listed once."""
    shared = [base for base in (Model, Load) if base in table.__mro__[1:]]
    inherited = {name for base in shared for name in base.__struct_fields__}
    keys = {field.encode_name for field in structs.fields(table) if field.name not in inherited}
    return keys | {table.__struct_config__.tag} if Load in shared else keys


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.__name__)
def test_one_section_lists_every_key_of_a_table(table):
    found = [listed(text) for page in PAGES.values() for text in sections(page).values()]
    assert min((own_keys(table) - keys for keys in found), key=len) == set()


def test_every_keyword_is_given():
    words = {word for hint in TYPES if get_origin(hint) is Literal for word in get_args(hint)}
    manual = "".join(PAGES.values())
    assert {"redistribute", "diaphragm", "box"} < words
    assert [w for w in words - {1, 2} if not re.search(rf'`"?{w}"?`', manual)] == []


def options(command):
    return {name for own in command.params for name in own.opts if name.startswith("--")}


@pytest.mark.parametrize("name", sorted(APPLICATION.commands))
def test_a_commands_section_lists_just_its_options(name):
    given = {word for word in listed(sections(PAGES["command-line"])[name]) if word[0] == "-"}
    assert given == options(APPLICATION.commands[name]) - COMMON_OPTIONS


def test_the_common_options_and_the_commands_without_an_idealisation():
    text = sections(PAGES["command-line"])["Common options"]
    assert listed(text) == options(APPLICATION) | COMMON_OPTIONS | {"--help", "-h"}
    without = {
        name
        for name, command in APPLICATION.commands.items()
        if command.params[0].name == "model" and "--idealisation" not in options(command)
    }
    assert set(re.findall(r"`(\w+)`", text.split(" except ")[1].split("|")[0])) == without
