"""What engineers write in place of the program's keys and values, and what to tell them.

An entry is known by its keys from the top of the model, without names and numbers: the `h` of
every panel's ribs is "panels.ribs.h". A key that begins with a dot stands in any table.
"""

SYNONYMS = {
    "action": "type kind",
    "along": "direction orientation span",
    "angle": "rotation rotate orientation",
    "b": "width",
    "bar": "diameter rebar main_bar",
    "h": "depth height",
    "levels": "level storey storeys stories floor floors",
    "link": "stirrup stirrups tie ties",
    "only": "tension_only compression_only",
    "outline": "polygon vertices points boundary",
    "section": "section_start",
    "section_end": "taper tapered haunch",
    "sill": "bottom",
    "storeys": "level levels stories floor floors",
    "thickness": "t h depth",
    "top": "upstand step elevation",
    "zones": "drops drop_panels heads solids",
    "openings": "holes voids doors windows",
    "ends": "release releases release_start release_end hinge hinges",
    "bending": "iy i ei flexure",
    "torsion": "j gj",
}
"""By key: the words that mean it, in a table that has that key and not the word."""

PRESSURES = ("q", "p", "pressure")

_UPSTAND = "For an upstand, give a beam its `top`, which is its top face's height above the level."
_PARAMETER = "National parameters go in the table [design.parameters]."
_VIBRATION = "Vibration needs no entry in the model; run `grillage modes` or `grillage footfall`."
_KEYS = {
    "walls: top height": f"A wall runs the whole height of its `storeys`. {_UPSTAND}",
    "bearings: top": f"A bearing lies directly under the floor. {_UPSTAND}",
    "walls: via": "A wall is straight; draw a curved one as several short walls.",
    "beams: section_end taper": "A floor's beam has one section; draw it as several beams.",
    "panels: holes openings voids": "Give each hole an [[openings]] entry of its own.",
    "panels: cover bar link": "Set it for all ribs or slabs in [design.ribs] or [design.slabs].",
    "beams: cover bar link": "Set it for all beams in [design.beams].",
    "zones: material top": "A zone has the material and the top face of the panel that it lies on.",
    "openings: at size": "An opening is given by two opposite `corners`, or by its `outline`.",
    "loads: action category pattern": (
        'It belongs to the load case: under [cases], write live = { action = "imposed" } or the '
        "like."
    ),
    "analysis: second_order p_delta pdelta": "For a second-order analysis, write order = 2.",
    "analysis: modes frequencies footfall damping": _VIBRATION,
    ": modes footfall vibration": _VIBRATION,
    ": buckling": "Buckling needs no entry in the model; run `grillage buckle`.",
    "design: gamma_c gamma_s alpha_cc gamma_q xi": _PARAMETER,
    "materials: density rho weight gamma": (
        'Give the weight per volume, as in unit_weight = "25 kN/m3" or "2500 kg/m3".'
    ),
    ": design": "Only a floor can be designed, and this model is a frame.",
    ": members shells supports links": "Only a frame has this table, and this model is a floor.",
    "members.foundation: k kz ks modulus": "The vertical stiffness of a level member is uz.",
}
KEYS = {
    f"{table}.{word}".lstrip("."): hint
    for words, hint in _KEYS.items()
    for table, listed in [words.split(":")]
    for word in listed.split()
}
"""For a key that is unknown where it stands."""

WORDS = {
    "cases.action": {"permanent": "dead g self_weight", "imposed": "live variable q"},
    "panels.ribs.along": {"both": "xy yx x_y two_way waffle"},
    ".ends": {"pinned": "simple hinged hinge pin", "fixed": "rigid continuous clamped"},
}
"""By key and then by value: the words that mean that value."""

_BAR = 'Give the diameter, as in "16 mm" or "5/8 in".'
_LIMIT = "Write 250 for a limit of span / 250."
_FACTORS = "It is a table of multipliers, as in { bending = 0.5, torsion = 0.1 }."
VALUES = {
    ".ends": 'A number is the rotational stiffness of the joint, as in "9 MNm/rad".',
    "panels.ribs.infill": "It is the weight of the blocks per area of floor.",
    "zones.size": "Give the sizes along x and along y, as in [2.4, 2.4].",
    "beams.factors": _FACTORS,
    "panels.factors": _FACTORS,
    "columns.fixity": "It runs from 0 for a pinned base to 1 for a fixed one.",
    "bearings.spring": "It is the stiffness per length of the bearing.",
    "walls.openings": "Write them as in [{ at = 2, width = 1, height = 2.1 }].",
    "walls.openings.at": "It is one number: where the opening's centre lies along the wall.",
    "materials.fc": 'A strength class is written as grade = "C30/37".',
    "materials.fy": 'Give the yield strength, as in "500 MPa".',
    "cases": 'Write a case as in dead = { action = "permanent" }.',
    "cases.action": "For any other action, list your own combinations in design.ultimate.",
    "cases.category": "It is the category of use of EN 1991-1-1: A for homes, B for offices.",
    "mass": "Give a factor for each load case, as in { dead = 1.0, live = 0.1 }.",
    "analysis.order": "For a second-order analysis, write order = 2.",
    ".bar": _BAR,
    ".link": 'Give the diameter of the stirrups (links), as in "8 mm" or "3/8 in".',
    "design.ultimate": 'It lists names from [combinations], as in ["ULS1", "ULS2"].',
    ".humidity": "It is in per cent, as in 50.",
    ".shrinkage": 'It is a strain, positive for shortening, as in 0.0004 or "400 microstrain".',
    ".sustained": 'It is a share of the imposed load, as in 0.3 or "30 %".',
    ".total_limit": _LIMIT,
    ".partitions_limit": _LIMIT,
    ".imposed_limit": _LIMIT,
    "members.section": "For a taper, name the first section here and the last in `section_end`.",
    "members.foundation": 'Give a stiffness by degree of freedom, as in { uz = "24 MN/m2" }.',
    "members.foundation.uz": "It is the modulus of subgrade reaction times the width in contact.",
    "supports": 'For a roller, list the degrees of freedom that it fixes, as in ["uz"].',
    "supports.angles": "Give the turns about X, Y and Z in degrees, as in [0, -30, 0].",
}
"""For a value that is refused."""
