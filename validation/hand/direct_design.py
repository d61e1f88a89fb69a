"""The worked examples of the direct design method in the lecture notes. Tonne-force, m and cm."""

from grillage.hand import aci
from validation.records import Worksheet

SOURCE = "Lecture notes on the ACI direct design method"

# Web width, depth, flanges; then the flange, and C / 10⁵ with the flange whole and the web whole.
BEAMS = {
    "B7, B8": (30, 60, 1, "43 3.19 4.23 4.23"),
    "B5, B6": (30, 60, 2, "43 3.89 4.76 4.76"),
    "B3, B4": (35, 70, 1, "53 5.69 7.54 7.54"),
    "B1, B2": (35, 70, 2, "53 6.55 8.24 8.24"),
}
FRAME_A = {
    "exterior": (-9.90, "-7.88 -1.39 -0.63"),
    "positive": (35.26, "24.37 4.30 6.59"),
    "interior": (-43.30, "-29.92 -5.28 -8.10"),
}


def _C(x, y):
    return (1 - 0.63 * x / y) * x**3 * y / 3e5


def checks():
    sheet = Worksheet(SOURCE)
    sheet.section = "Example 16.11.1, C in 10⁵ cm⁴"
    for name, (b, h, flanges, printed) in BEAMS.items():
        found, stem = aci.beam_section(b=b, h=h, t=17, flanges=flanges), h - 17
        by_web = _C(b, h) + flanges * _C(17, stem)
        sheet.each(
            name,
            ("flange, cm", "C with the flange whole", "C with the web whole", "C"),
            printed,
            (found.flange, found.C_whole_flange / 1e5, found.C_whole_web / 1e5, found.C / 1e5),
            (stem, _C(17, b + flanges * stem) + _C(b, stem), by_web, by_web),
        )

    sheet.section = "Example 16.12.1, frame A"
    slab_I = 600 * 17**3 / 12
    beta_t = aci.beam_section(b=30, h=60, t=17, flanges=1).beta_t(slab_I)
    sheet.add("β_t", "0.86", beta_t)
    centroid = (141 * 17 * 8.5 + 35 * 53 * 43.5) / (141 * 17 + 35 * 53)
    tee = (141 * centroid**3 - 106 * (centroid - 17) ** 3 + 35 * (70 - centroid) ** 3) / 3
    alpha = aci.beam_section(b=35, h=70, t=17, flanges=2).alpha(slab_I)
    sheet.add("α₁", "7.22", alpha, tee / slab_I)
    sheet.add("column strip's width, m", "3.0", 2 * aci.column_strip_width(7.6, 6))
    with_beam = 0.9 - 0.15 * (6 / 7.6 - 0.5) / 0.5
    for at, (moment, printed) in FRAME_A.items():
        found = aci.strip_moments(moment, at, l1=7.6, l2=6, alpha=7.22, beta_t=beta_t)
        exterior = 1 - (1 - with_beam) * (_C(30, 60) + _C(17, 43)) * 1e5 / (2 * slab_I) / 2.5
        share = exterior if at == "exterior" else with_beam
        percent = "93.6" if at == "exterior" else "81.3"
        sheet.add(f"{at}, column strip, %", percent, 100 * found.strip_share, 100 * share)
        sheet.each(
            at,
            ("beam", "column strip's slab", "middle strip"),
            printed,
            (found.beam, found.column_strip_slab, found.middle_strip),
            (0.85 * share * moment, 0.15 * share * moment, (1 - share) * moment),
        )
    sheet.add("beam's share, %", "85", 100 * found.beam_share)
    # The notes' load is lost, so the static moment is taken from their interior moment.
    span = aci.span_moments(q=43.30 / 0.70 * 8 / (6 * 7.3**2), l2=6, clear_span=7.3, kind="beams")
    sheet.each(
        "frame's moment", ("exterior", "positive"), "-9.90 35.26", (span.exterior, span.positive)
    )

    sheet.section = "Equation 13.7, no example given"
    column = aci.column_moment(dead=8, live=6, l2=5, longer=7, shorter=6)
    sheet.add("0.07 [(8 + 0.5·6)·5·7² - 8·5·6²] (not printed)", "87.85", column)
    return sheet.checks
