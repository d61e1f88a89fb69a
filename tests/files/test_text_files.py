"""TOML and JSON as people write them."""

import json
import tomllib

import pytest

import grillage
from tests.files.samples import CANTILEVER, MODELS, edited, refusal, written

CLEAN = grillage.from_dict(tomllib.loads(CANTILEVER))
AS_JSON = json.dumps(tomllib.loads(CANTILEVER), indent=1)


def test_the_sample_is_read_as_written():
    assert CLEAN.nodes["B"] == (4.5, 0, 0)
    assert grillage.solve(CLEAN)["live"].reaction("A").my == pytest.approx(-12.5 * 4.5)


@pytest.mark.parametrize("text", [CANTILEVER, AS_JSON], ids=["toml", "json"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(tmp_path, text, ending, encoding):
    content = text.replace("Cantilever", "Döşeme 梁").replace("\n", ending).encode(encoding)
    model = grillage.load(written(tmp_path, content, "model.txt"))
    assert (model.title, model.nodes, model.loads) == ("Döşeme 梁", CLEAN.nodes, CLEAN.loads)


def test_a_code_page_is_never_assumed_silently(tmp_path):
    path = written(tmp_path, edited("Cantilever", "Büro", "30e6", '"30 kN/mm²"').encode("cp1252"))
    with pytest.warns(UserWarning, match="line 2 is not UTF-8.*cp1252.*Büro"):
        assert grillage.load(path).materials == CLEAN.materials

    russian = edited("Cantilever", "Консоль").encode("cp1251")
    assert "line 2: the text is in an unknown code page" in refusal(written(tmp_path, russian))[0]
    assert grillage.load(path, encoding="cp1251").title == "Консоль"
    assert grillage.load(written(tmp_path, b"# coding: cp1251\n" + russian)).title == "Консоль"
    assert "unknown encoding" in refusal(written(tmp_path, russian), encoding="hex")[0]


@pytest.mark.filterwarnings("error")
def test_a_code_page_in_comments_does_not_matter(tmp_path):
    content = edited("nu = 0.2", "nu = 0.2  # Пуассон", "[nodes]", "# Узлы\n[nodes]")
    assert grillage.load(written(tmp_path, content.encode("cp1251"))) == CLEAN


@pytest.mark.parametrize(
    "edit",
    [
        ("[nodes]", "[Nodes]", "kind", "KIND", '"node"', '"Node"', '"fixed"', '"FIXED"'),
        ("E =", "e =", "rectangle", "Rectangle", '"kN"', '"KN"', "length", "Length"),
        ("-12.5", "−12.5"),
        ("-12.5", '"−12,5 kN"', "b = 0.3", 'b = "0,30 m"', "30e6", '"30 GPa"'),
        ('"beam" }', "“beam” }", "fz = ", "fz\u00a0=\u00a0"),
        ("format = 1\n", ""),
        ("[nodes]", "[analysis]\nshear-deformation = False\n[nodes]"),
    ],
)
def test_habits(tmp_path, edit):
    assert grillage.load(written(tmp_path, edited(*edit))) == CLEAN


def test_names_keep_their_case_and_may_be_numbers_or_accented(tmp_path):
    text = edited("A = ", "1 = ", '"A"', "1", "B = [", "é = [", '"B"', '"e\u0301"')
    model = grillage.load(written(tmp_path, text))
    assert model.members["AB"].nodes == tuple(model.nodes) == ("1", "é")
    with pytest.raises(grillage.ModelError, match="unknown node 'b'; did you mean 'B'"):
        grillage.solve(grillage.load(written(tmp_path, edited('node = "B"', 'node = "b"'))))


def test_load_cases_that_are_spelt_nearly_alike_get_a_warning(tmp_path):
    text = CANTILEVER + '[[loads]]\ncase = "Live "\nkind = "node"\nnode = "B"\n'
    with pytest.warns(UserWarning, match="line 28: 'Live ' and 'live' are two load cases"):
        grillage.load(written(tmp_path, text))


def test_a_stray_byte_does_not_spoil_a_unicode_file(tmp_path):
    content = edited("Cantilever", "Döşeme").encode().replace(b"live", b"l\xefve")
    assert "line 23: this line is not UTF-8" in refusal(written(tmp_path, content))[0]


def test_one_name_stands_for_a_list(tmp_path):
    office = (MODELS / "office.toml").read_text()
    path = written(tmp_path, office.replace('on = ["B"]', 'on = "B"'))
    assert grillage.load(path) == grillage.load(MODELS / "office.toml")
    assert grillage.load(written(tmp_path, edited('"fixed"', '"UZ"'))).supports == {"A": ("uz",)}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('at = ["A", "B", "C"]', "at = [1, 2]", "put a name in quotes"),
        ("storeys = [3.5]", "storeys = 3", "must be a list"),
        ('on = ["B"]', "on = [1.10]", "put a name in quotes"),
    ],
)
def test_what_could_mean_two_things_is_refused(tmp_path, old, new, message):
    text = (MODELS / "office.toml").read_text()
    assert message in refusal(written(tmp_path, text.replace(old, new)))[0]


def test_all_problems_come_at_once_with_their_lines(tmp_path):
    text = edited(
        *(
            "30e6",
            '"30 kN"',
            "nu = 0.2",
            "nu = nan",
            "b = 0.3",
            "b = -0.3",
            "4.5, 0, 0",
            "4,5, 0, 0",
        ),
        *('section = "beam"', 'section = "baem"', '"fixed"', '"fixd"', "fz =", "fzz ="),
    )
    assert refusal(written(tmp_path, text)) == [
        "line 6: materials.concrete.E: cannot read '30 kN': kN is a force, but a force per area "
        "is needed, such as kN/m2.",
        "line 7: materials.concrete.nu: must be a finite number of a real size, not nan.",
        "line 10: sections.beam.b: must be more than 0, not -0.3.",
        "line 14: nodes.B: needs 3 values, not 4; mind that a comma separates values.",
        "line 20: supports.A: unknown value 'fixd'; did you mean 'fixed'?",
        "line 26: loads[1].fzz: unknown key 'fzz'; did you mean 'fz'?",
        "line 17: members.AB.section: unknown section 'baem'; did you mean 'beam'?",
    ]


def test_lines_are_found_past_strings_comments_and_lists(tmp_path):
    text = edited(
        '"Cantilever"', '"""two\n[nodes] # lines"""', "[4.5, 0, 0]", "[4.5, # ]\n0,\n'z']"
    )
    text += '[[loads]]\ncase = "x"\nkind = "node"\n"node" = "B"\nfx = true\n'
    places = [problem.split(":")[0] for problem in refusal(written(tmp_path, text))]
    assert places == ["line 17", "line 34"]


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (("B = [", "A = ["), "line 14: nodes.A: is given twice, first on line 13"),
        (("[supports]", "[nodes]"), "line 19: nodes: is given twice"),
        (("nu = 0.2", "nu = 0.2\nNU = 0.3"), "line 8: materials.concrete.NU: 'nu' is given twice"),
        (("nu = 0.2", "nu = 0,2"), "line 7: .* write a decimal point"),
        (("30e6", "30 GPa"), "line 6: .* with its unit in quotes"),
        (('"fixed"', "fixed"), "line 20: .* put text in quotes"),
        (("[[loads]]", "[loads]"), r"line 22: .*\[\[loads\]\]"),
        (('kind = "node"', 'kind = "nodal"'), "line 24: .* did you mean 'node'"),
        (('kind = "node"\n', ""), "line 22: .* needs one 'kind'"),
        (("format = 1", "format = 2\nnew_key = 1"), "line 1: .* format 2.* upgrade"),
        (("units = {", "# {"), "'units' is missing; add units = "),
        (('"kN"', '"ton"'), "line 3: units.force: .*tons differ"),
        (("[nodes]", "[grid]\n[nodes]"), "not both"),
        (("4.5", "1" + "0" * 400), "line 14: .* finite"),
        (("4.5", "1" * 5000), "too long"),
        (
            (
                *("nu = 0.2", "nu = 0.2\nalpha = 6e-6", '"node"', '"temperature"'),
                *('node = "B"\nfz = -12.5', 'member = "AB"\nuniform = "50 °F"'),
            ),
            "line 8: .* other values are in °F",
        ),
    ],
)
def test_one_fault_gets_one_message(tmp_path, edit, message):
    with pytest.raises(grillage.ModelError, match=message) as refused:
        grillage.load(written(tmp_path, edited(*edit)))
    assert len(refused.value.problems) == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"B": [', '"A": [', "nodes.A: is given twice"),
        ('"B": [', '"\\u0041": [', "nodes.A: is given twice"),
        ('"nu": 0.2', '"nu": 0.2, "nu": 0.3, "G": "\\u003a"', "line 11: .*nu: is given twice"),
        ('"fz": -12.5', '"fz": -12.5, "fz": 0', "loads.1..fz: is given twice"),
        ('"title"', '"loads": [], "title"', "loads: is given twice"),
        ('"nu": 0.2', '"nu": NaN', "line 11: .*nu: must be a finite"),
        ('"nu": 0.2', '"nu": 0.2,', "line 1[12]: not valid JSON"),
        ("Cantilever", "\\ud800", "not valid JSON"),
    ],
)
def test_json_faults(tmp_path, old, new, message):
    with pytest.raises(grillage.ModelError, match=message):
        grillage.load(written(tmp_path, AS_JSON.replace(old, new), "model.json"))


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        (b"", "a.toml", "empty"),
        (b"[1]", "a.json", "must be a table"),
        (b"\x89PNG\r\n\x1a\n" + b"\0x" * 2 + b"y" * 99, "a.toml", "not a text file"),
        (b"name,x", "nodes.csv", "give the folder"),
        (b"\xd0\xcf\x11\xe0", "a.xls", "save it as .xlsx"),
        (b"PK\x03\x04broken", "a.xlsx", "not a sound Excel workbook"),
        (b'units = { length = "m", force = "kN" }', "a.toml", "no structure"),
    ],
)
def test_files_that_are_no_model(tmp_path, content, name, message):
    assert message in refusal(written(tmp_path, content, name))[0]


@pytest.mark.parametrize("name", ["absent.toml", "x" * 5000, "nul\0"], ids=len)
def test_files_that_cannot_be_opened(tmp_path, name):
    assert "cannot be read" in refusal(tmp_path / name)[0]
