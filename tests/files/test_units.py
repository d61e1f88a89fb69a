import random
from contextlib import suppress
from fractions import Fraction

import pint
import pytest

from grillage import ModelError
from grillage.quantities import Units
from grillage.units import Dimension, UnitError, convert, in_si, names, unit_label

KN_M = Units("m", "kN")
NUMBER, LENGTH, FORCE = Dimension(0, 0), Dimension(1, 0), Dimension(0, 1)
PRESSURE, MOMENT, WEIGHT = Dimension(-2, 1), Dimension(1, 1), Dimension(-3, 1)


# The factors are those of NIST Special Publication 811, appendix B.
@pytest.mark.parametrize(
    ("dimension", "value", "spellings"),
    [
        (PRESSURE, 2, "2 kN/m2|2 kN/m²|2kN/m^2|2 KN/M2|2 kN / m**2|2 kPa|2 kN/m/m|2 kN·m⁻²"),
        (PRESSURE, 30e6, "30 GPa|30 gpa|30000 N/mm²|30 000 MPa|3e4 Mpa|3×10⁴ N/mm2|30 kN/mm2"),
        (PRESSURE, 9.80665, "1 t/m2|1 T/m²|1 tf/m2|1000 kg/m2|0,1 kg/cm2|0.1 kp/cm2|1 тс/м2"),
        (PRESSURE, 0.04788026, "1 psf|1 PSF|1 lb/ft2|0.001 ksf"),
        (PRESSURE, 6894.757, "1 ksi|1000 psi|1 kip/in^2|1,000.0 psi"),
        (WEIGHT, 24.516625, "2500 kg/m3|2.5 t/m³|2,5 g/cm3"),
        (LENGTH, 7.4676, "24'-6\"|24' 6\"|24′-6″|24’-6”|24 ft 6 in|24.5 ft|24'6''|294\"|24 1/2 ft"),
        (LENGTH, -0.1651, "-0'-6 1/2\"|−6½ in|-6-1/2 in|– 6.5 inches"),
        (LENGTH, 0.3, "0,30 m|0,300 m|.3|30 cm|300\u00a0mm|３００ ｍｍ|0.0003 km| 0.3 metres "),
        (LENGTH, 1234.5, "1,234.5 m|1.234,5 m|1 234,5 m|1'234.5 m|1,234,500 mm|1.234.500 mm"),
        (Dimension(4, 0), 5.46e-4, "5.46 dm^4|5.46 dm⁴|54600 cm4"),
        (MOMENT, 5, "5 kNm|5 kN.m|5 kN·m|5 kN-m|5 kN m|5000 Nm|5e6 Nmm|500 kNcm|5 kNm/rad"),
        (MOMENT, 1.355818, "1 kip-ft|1 ft-kips|1 k-ft|12 kip*in|1000 lb ft"),
        (MOMENT, 9.80665, "1 tm|1 t·m|1 tfm|1000 kgm"),
        (FORCE, 5, "5 kN|500 daN|0.005 MN|5 kNm/m|5 kn"),
        (Dimension(0, 0, "degrees"), 90, "90|90°|90 deg|1.5707963 rad"),
        (Dimension(0, 0, "radians"), 0.01745329, "1°|17.45329 mrad"),
        (Dimension(0, 0, "temperature"), 20, "20 °C|20 K|36 °F|20 ℃|20 degC"),
        (Dimension(0, 0, "per_temperature"), 9e-6, "9e-6/K|9e-6 1/°C|5e-6 /°F|9e-6 K^-1"),
        (NUMBER, 0.35, "35 %|0,35"),
        (NUMBER, 4e-4, "0.4 ‰|400 microstrain|400 µε|0.4 mm/m|400 µm/m"),
        (FORCE, 4.448222, "1 klb|1 klbf|1 kilopound|16000 ozf|1000 force_pound"),
        (FORCE, 9.80665, "1 Mg|1 metric_ton|1000 kgs|1000 kilograms"),
        (PRESSURE, 100, "1 bar|1000 hPa|0.1 megapascal|1 daN/cm2"),
        (LENGTH, 0.9144, "1 yd|1 yard|914400 um|9.144 decimeters"),
        (Dimension(0, 0, "temperature"), 20, "20 °K|20 kelvin|36 degR"),
        (Dimension(0, 0, "days"), 28, "28|28 days|28 d|4 Weeks"),
        (Dimension(0, 0, "percent"), 50, "50|50 %"),
        (Dimension(0, 1), 5, "5 kNm/m/rad|5 kN*m/rad/m"),
    ],
)
def test_spellings(dimension, value, spellings):
    for text in spellings.split("|"):
        assert convert(text, dimension, KN_M) == pytest.approx(value, rel=3e-7), text


def test_conversion_adds_no_round_off():
    assert convert("24 in", LENGTH, Units("ft", "kip")) == 2
    assert convert("70 mm", LENGTH, KN_M) == 0.07


@pytest.mark.parametrize(
    ("text", "dimension", "cause"),
    [
        ("1,234 m", LENGTH, "could mean 1.2340 or 1234"),
        ("1,23,4 m", LENGTH, "not a number"),
        ("2 ton", FORCE, "tons differ"),
        ("2 Tons/m2", PRESSURE, "tons differ"),
        ("2 t/ft2", PRESSURE, "any ton"),
        ("5 mt", FORCE, "ambiguous: write tf for tonnes"),
        ("5 MT/m2", PRESSURE, "ambiguous"),
        ("5 dN", FORCE, "daN"),
        ("2.5 gr/cm3", WEIGHT, "g for grams"),
        ("5 ct", FORCE, "ambiguous: it would be read as 'carat'"),
        ("5 mlb", FORCE, "would be read as 'millipound'"),
        ("5 kiloton", FORCE, "tons differ"),
        ("5 pm", LENGTH, "picometer"),
        ("many", PRESSURE, 'a force per area is needed; .* as in "2 kN/m2"'),
        ("30 mPa", PRESSURE, "MPa"),
        ("30 kN", PRESSURE, "is a force, but a force per area is needed, such as kN/m2"),
        ("2 km", MOMENT, "is a length"),
        ("10² m", LENGTH, "not a unit"),
        ("5 kN/", FORCE, "not a unit"),
        ("2 3 m", LENGTH, "not a unit"),
        ("3 s", LENGTH, "not a unit of length"),
        ("3 GPaa", PRESSURE, "did you mean 'GPa'"),
        ("24'-13\"", LENGTH, "feet and inches"),
        ("1/0 in", LENGTH, "fraction"),
        ("nan", LENGTH, "finite"),
        ("1e999 m", LENGTH, "too large"),
        ("9**9**9", LENGTH, "not a unit"),
        ("1 m**9**9**9", LENGTH, "not a unit"),
        ("1 m^999999999", LENGTH, "not a unit"),
        ("1 __import__('os')", LENGTH, "not a unit"),
        ("1" * 5000, LENGTH, "longer than"),
    ],
)
def test_refusals(text, dimension, cause):
    with pytest.raises(UnitError, match=cause):
        convert(text, dimension, KN_M)


@pytest.mark.parametrize(("symbol", "meant"), [("t", ""), ("tf", ""), ("lb", "k"), ("g", "kM")])
def test_only_the_prefixes_that_engineers_use_are_read(symbol, meant):
    read = ""
    for prefix in "yzafpnμmcdhkMGTPE":
        with suppress(UnitError):
            convert(f"1 {prefix}{symbol}", FORCE, KN_M)
            read += prefix
    assert read == meant


def test_a_model_s_own_unit_is_not_read_in_doubt_either():
    with pytest.raises(ModelError, match=r"units\.force: the unit 'mt' is ambiguous"):
        in_si(Units("m", "mt"))


def test_a_tonne_is_in_doubt_in_an_imperial_model():
    with pytest.raises(UnitError, match="any ton"):
        convert("2 t", FORCE, Units("ft", "kip"))


def test_everyday_units_are_pints():
    registry = pint.UnitRegistry()
    spelt = {"plf": "lbf/ft", "klf": "kip/ft", "psf": "lbf/ft**2", "ksf": "kip/ft**2"}
    spelt |= {"pcf": "lbf/ft**3", "kcf": "kip/ft**3", "degC": "delta_degC", "degF": "delta_degF"}
    spelt |= {"‰": "mm/m", "microstrain": "um/m"}
    for name, (size, powers) in names.EVERYDAY.items():
        base = "m**{} * N**{} * K**{} * rad**{}".format(*powers)
        expected = registry.Quantity(1, spelt.get(name, name)).to(base).magnitude
        assert float(size) == pytest.approx(expected, rel=1e-14), name


def test_model_units():
    assert in_si(Units("in", "kip")) == pytest.approx((0.0254, 4448.222))
    with pytest.raises(ModelError, match=r"units\.length: 'kN' is not a unit of length"):
        in_si(Units("kN", "m"))


def test_a_label_reads_back_as_one():
    rng = random.Random(1)
    for _ in range(200):
        units = Units(rng.choice(["m", "mm", "in", "ft"]), rng.choice(["kN", "tf", "kip", "N"]))
        measure = rng.choice([None, None, "temperature", "per_temperature", "degrees"])
        dimension = Dimension(rng.randint(-3, 4), rng.randint(0, 1), measure)
        number = rng.gauss(0, 1e3)
        assert convert(f"{number!r} {unit_label(dimension, units)}", dimension, units) == number


def test_random_text_is_a_number_or_a_refusal():
    rng = random.Random(2)
    pieces = [*"0123456789.,-+e/^*() '\"²½°%", "m", "kN", "ft", "in", "**", "t", "da", "dB", "٣"]
    read = 0
    for _ in range(5000):
        text = "1" + "".join(rng.choices(pieces, k=rng.randint(0, 7)))
        try:
            Fraction(convert(text, rng.choice([LENGTH, FORCE, NUMBER]), KN_M))
            read += 1
        except UnitError:
            pass
    assert 500 < read < 4500
