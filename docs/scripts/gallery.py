"""Draws the manual's pictures of the example models.

python docs/scripts/gallery.py [results] [tutorial] [designs] [models]
"""

import re
import subprocess
import sys
import tomllib
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageOps

import grillage
from grillage import view

DOCS = Path(__file__).parent.parent


def solved(name):
    return grillage.solve(grillage.load(DOCS.parent / "models" / f"{name}.toml"))


def picture(subject):
    if isinstance(subject, view.Scene):
        with TemporaryDirectory() as folder:
            subject.save(Path(folder, "scene.png"))
            file = BytesIO(Path(folder, "scene.png").read_bytes())
    else:
        subject.savefig(file := BytesIO(), dpi=130)
    return Image.open(file).convert("RGB")


def save(name, size, *subjects):
    """Two abreast, each fitted into `size`."""
    across = min(len(subjects), 2)
    sheet = Image.new("RGB", (size[0] * across, size[1] * (len(subjects) // across)), "white")
    for index, image in enumerate(map(picture, subjects)):
        image.thumbnail(size, Image.Resampling.LANCZOS)
        row, column = divmod(index, across)
        x, y = (size[0] - image.width) // 2, (size[1] - image.height) // 2
        sheet.paste(image, (column * size[0] + x, row * size[1] + y))
    sheet.save(DOCS / "images" / f"{name}.png", optimize=True)


def from_command(name, *words):
    """Runs one of the manual's commands, with the picture's path as its last word."""
    command = [sys.executable, "-m", "grillage", *words, DOCS / "images" / f"{name}.png"]
    subprocess.run(command, cwd=DOCS.parent, stdout=subprocess.DEVNULL, check=True)


def results():
    from_command("twist", "view", "models/office.toml", "--save")
    from_command("compare-office", "compare", "models/office.toml", "--plot")
    surface = ("models/parking_deck.toml", "rib(28.5, 12).My", "--vehicle", "car")
    from_command("influence-surface", "influence", *surface, "--plot")
    office, waffle, ell = solved("office"), solved("waffle_floor"), solved("l_shaped_floor")
    heads, tapered, house = solved("waffle_flat_slab"), solved("tapered_site"), solved("house")
    scenes = (
        view.Scene(tapered),
        view.Scene(heads, field="mx", below=True),
        view.Scene(ell),
        view.Scene(solved("five_storeys"), level=3, field="torque"),
        view.Scene(house, "seismic", field="nxy"),
        view.Scene(solved("carport"), field="my"),
    )
    save("gallery-scenes", (840, 540), *scenes)
    pattern = waffle["ultimate"].beam("A", at=0.5).T.worst.arrangement
    drawings = (
        view.plot_plan(tapered),
        view.plot_plan(heads),
        view.plot_arrangement(waffle, pattern, "Loading for the torque in beam A"),
        view.plot_rib_moments(office, "A"),
    )
    save("gallery-drawings", (840, 560), *drawings)
    diagrams = view.plot_diagrams(heads, "rib y=7.65"), view.plot_diagrams(tapered, "beam balcony")
    save("gallery-diagrams", (840, 880), *diagrams)
    contours = (
        view.plot_contours(solved("two_way_slab"), "mx"),
        view.plot_contours(tapered, "deflection", "service"),
        view.plot_contours(heads, "my", "dead"),
        view.plot_wall(house, "A", "seismic"),
    )
    save("gallery-contours", (840, 700), *contours)


def tutorial():
    text = (DOCS / "tutorials" / "first-floor.md").read_text(encoding="utf-8")
    model = tomllib.loads(re.search("```toml\n(.*?)```", text, re.DOTALL)[1])
    school = grillage.solve(grillage.from_dict(model))
    save("tutorial-plan", (640, 676), view.plot_plan(school))
    save("tutorial-beam", (1000, 500), view.plot_diagrams(school, "beam A"))


def designs():
    office = grillage.load(DOCS.parent / "models" / "office_design.toml")
    heads = tomllib.loads((DOCS.parent / "models" / "waffle_flat_slab.toml").read_text("utf-8"))
    for material in heads["materials"].values():
        material |= {"fc": "30 MPa", "fy": "500 MPa"}
    heads["design"] = {"code": "EN 1992-1-1", "cover": "25 mm", "ultimate": ["ultimate"]}
    pair = grillage.design(grillage.from_dict(heads)), grillage.design(office)
    save("gallery-utilisation", (840, 600), view.plot_utilisation(pair[0]), view.Scene(pair[1]))
    save("gallery-deflection", (840, 760), view.plot_deflection(pair[1]))
    # The tutorial's floor after its first changes, while it still fails.
    page = (DOCS / "tutorials" / "first-design.md").read_text(encoding="utf-8")
    with TemporaryDirectory() as folder:
        path = Path(folder, "library.toml")
        command = ["import", "models/library_plan.dxf", "--out", path]
        subprocess.run([sys.executable, "-m", "grillage", *command], cwd=DOCS.parent, check=True)
        text, changes = path.read_text("utf-8"), re.search("```diff\n(.*?)```", page, re.DOTALL)
        for pair in re.findall(r"((?:^-.*\n)+)((?:^\+.*\n)+)", changes[1], re.MULTILINE):
            text = text.replace(*(re.sub(r"^[-+]", "", own, flags=re.MULTILINE) for own in pair))
    library = grillage.design(grillage.from_dict(tomllib.loads(text)))
    save("tutorial-utilisation", (840, 700), view.plot_utilisation(library))


def thumbnail(name, scene):
    """The structure alone: the lettering and the colour key would be too small to read."""
    plotter = scene.plotter(off_screen=True)
    for actor in plotter.renderer.GetViewProps():
        if actor.IsA("vtkActor2D"):
            actor.SetVisibility(False)
    image = Image.fromarray(plotter.screenshot())
    plotter.close()
    image = image.crop(ImageOps.invert(image).getbbox())
    image = ImageOps.pad(image, (400, 250), Image.Resampling.LANCZOS, color="white")
    image = ImageOps.expand(image, 10, "white").quantize(128, Image.Quantize.MAXCOVERAGE)
    image.save(DOCS / "images" / "models" / f"{name}.png", optimize=True)


def models():
    """Each is the scene that its `view` command in gallery.md shows."""
    text = (DOCS / "gallery.md").read_text(encoding="utf-8")
    for name, options in re.findall(r"^grillage view models/(\w+)\.toml(.*)", text, re.MULTILINE):
        chosen = {key: value or True for key, value in re.findall(r"--(\w+)(?: (\w+))?", options)}
        if chosen.get("field") == "utilisation":
            model = grillage.load(DOCS.parent / "models" / f"{name}.toml")
            thumbnail(name, view.Scene(grillage.design(model)))
        else:
            thumbnail(name, view.Scene(solved(name), chosen.pop("case", None), **chosen))


if __name__ == "__main__":
    for part in results, tutorial, designs, models:
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
