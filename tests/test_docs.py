"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from pathlib import Path

import pytest

import grillage
from tests.files.running import cli

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, flags=re.DOTALL | re.MULTILINE)


def pages_with(language):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if blocks(page, language)], ids=lambda page: page.name
    )


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """A folder that looks like the checkout to an example, and takes what it writes."""
    shutil.copytree(ROOT / "models", tmp_path / "models")
    shutil.copytree(ROOT / "tests" / "io", tmp_path / "tests" / "io")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pages_with("python")
def test_python_examples_run(page, scratch):
    names = {"__name__": "example"}
    for block in blocks(page, "python"):
        exec(compile(block, page.name, "exec"), names)


@pages_with("toml")
def test_toml_examples_parse_and_whole_models_solve(page):
    for block in blocks(page, "toml"):
        data = tomllib.loads(block)
        if block.startswith("format = 1"):
            assert len(grillage.solve(grillage.from_dict(data))) > 0


def test_the_tutorial_runs_and_prints_what_it_shows(scratch):
    page = ROOT / "docs" / "tutorials" / "first-floor.md"
    (scratch / "school.toml").write_text(blocks(page, "toml")[0], encoding="utf-8")
    printed = ""
    for line in "".join(blocks(page, "sh")).splitlines():
        command = [sys.executable, "-X", "utf8", "-m", *shlex.split(line)]
        run = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
        assert run.returncode == 0, run.stderr
        printed += run.stdout
    lines = [line.split() for line in printed.splitlines()]
    for shown in "".join(blocks(page, "text")).splitlines():
        assert shown.split() in lines


def edit(model, diff):
    for hunk in diff.split("\n\n"):
        old, new = (
            "".join(f"{line[1:]}\n" for line in hunk.splitlines() if line[0] in signs)
            for signs in (" -", " +")
        )
        before = model.read_text(encoding="utf-8")
        assert before.count(old) == 1
        model.write_text(before.replace(old, new), encoding="utf-8")


def follow(page, model):
    """Does as a reader would, and gives each command's exit status.

    A whole model is saved as `model` and a `diff` changes it. The commands in `sh` are run, and
    those in `console` are not. Each line of `text` must be in what the last commands printed.
    """
    text, statuses, printed = page.read_text(encoding="utf-8"), [], ""
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if language == "sh":
            runs = [cli(*shlex.split(line)[1:]) for line in block.splitlines()]
            statuses += [run.status for run in runs]
            printed = " ".join(word for run in runs for word in run.out.split())
        elif language == "toml" and block.startswith("format = 1"):
            model.write_text(block, encoding="utf-8")
        elif language == "diff":
            edit(model, block)
        elif language == "text":
            for shown in block.splitlines():
                assert f" {' '.join(shown.split())} " in f" {printed} "
    return statuses


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if page.parent.name == "how-to" and blocks(page, "sh")],
    ids=lambda page: page.name,
)
def test_a_guide_prints_what_it_shows(page, scratch):
    model = "models/office.toml" if blocks(page, "diff") else "mast.toml"
    assert set(follow(page, scratch / model)) == {0}


def test_the_design_tutorial_runs_and_prints_what_it_shows(scratch):
    page = ROOT / "docs" / "tutorials" / "first-design.md"
    assert follow(page, scratch / "library.toml") == [0, 4, 0, 0, 0]
    assert {"library.xlsx", "library.html", "used.png"} < {path.name for path in scratch.iterdir()}


def prose(page):
    text = page.read_text(encoding="utf-8")
    return re.sub(r"^```.*?^```", "", text, flags=re.DOTALL | re.MULTILINE)


def links(page):
    """The file and the heading, if any, that each link within the project leads to."""
    found = re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose(page))
    return [((page.parent / file).resolve() if file else page, heading) for file, heading in found]


def anchors(page):
    """As GitHub makes them from the headings. A repeated one is numbered from 1."""
    seen = Counter()
    for heading in re.findall(r"^#+ (.*)", prose(page), flags=re.MULTILINE):
        anchor = re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
        yield f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1


def test_anchors_come_from_headings_and_not_from_code(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("# What `x` isn't, in 3D\n```toml\n# Note\n```\n## A-b\n### A-b\n", "utf-8")
    assert list(anchors(page)) == ["what-x-isnt-in-3d", "a-b", "a-b-1"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    assert [file for file, _ in links(page) if not file.exists()] == []
    assert [
        f"{file.name}#{heading}"
        for file, heading in links(page)
        if heading and heading not in anchors(file)
    ] == []


def test_every_page_can_be_reached_from_the_readme():
    reached, waiting = set(), [PAGES[0]]
    while waiting:
        page = waiting.pop()
        if page.suffix == ".md" and page.exists() and page not in reached:
            reached.add(page)
            waiting += [file for file, _ in links(page)]
    assert [page for page in PAGES if page not in reached] == []


def test_the_gallery_shows_every_model():
    commands = "".join(blocks(ROOT / "docs" / "gallery.md", "console"))
    assert set(re.findall(r"models/(\S+)", commands)) == {
        model.name for model in (ROOT / "models").glob("*.toml")
    }


def test_ci_runs_the_readmes_test_command():
    (command,) = [block for block in blocks(PAGES[0], "console") if "pytest" in block]
    assert command in (ROOT / ".ci" / "run").read_text(encoding="utf-8")
