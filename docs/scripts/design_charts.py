"""Draws docs/images/design-charts.png: the thesis's charts, from the formulas of grillage.hand."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from grillage.hand import TorsionBar, cakiroglu

IMAGE = Path(__file__).parent.parent / "images" / "design-charts.png"
ETA = np.linspace(0, 0.5, 101)


def bar(lam):
    """A bay of unit length with Schmid's λ."""
    return TorsionBar(GJ=1, k=lam**2, length=1, m0=1)


def curves(axes, title, x_label, x, by_label):
    for label, y in by_label.items():
        axes.plot(x, y, label=label, linewidth=1.2)
    axes.set(xlabel=x_label, xlim=(x[0], x[-1]), ylim=(0, None))
    axes.set_title(title, fontsize=10)
    axes.grid(color="0.9")
    axes.legend(fontsize=8, edgecolor="none", framealpha=0.95, ncols=1 + (len(by_label) > 6))


def main():
    figure = Figure(figsize=(11, 6.6), layout="constrained")
    top, bottom = figure.subplots(2, 3)
    lams = np.linspace(0, 10, 101)
    factors = {
        "width, Φ_b": [2 * bar(lam).effective_width for lam in lams],
        "mid-bay moment, Φ_m₀": [bar(lam).rib_moment(0.5) for lam in lams],
    }
    curves(top[0], "Schmid, figure 3: width and mid-bay moment", "λ", lams, factors)
    bars = {f"λ = {lam}": bar(lam) for lam in (1, 2, 3, 4, 6, 10)}
    from_middle = "η, from mid-bay"
    moments = {label: each.rib_moment(0.5 + ETA) for label, each in bars.items()}
    curves(top[1], "Schmid, figure 4: rib moment, Φ_m", from_middle, ETA, moments)
    torques = {label: each.torque(0.5 + ETA) / each.torque(1) for label, each in bars.items()}
    curves(top[2], "Schmid, figure 5: torque, Φ_D", from_middle, ETA, torques)

    betas = np.linspace(0, 4, 101)
    shares = {
        f"γ = {gamma}": [cakiroglu.k_factor(gamma, beta) for beta in betas]
        for gamma in (0, 0.2, 0.5, 1, 1.5, 2, 3, 5)
    }
    curves(bottom[0], "Çakıroğlu, chart 1: column line's share, k", "β₁", betas, shares)
    ribs = {f"β = {beta}": cakiroglu.k1(beta, 2 * ETA) for beta in (0.5, 1, 1.5, 2, 3, 4)}
    curves(
        bottom[1],
        "Çakıroğlu, chart 2: rib moment over the mean, k₁",
        "s/l, from mid-bay",
        ETA,
        ribs,
    )
    relaxation = {
        "GJ / (l Rt)": [1 / bar(2 * beta).stiffness for beta in betas],
        "carry-over, μ": [bar(2 * beta).carry_over for beta in betas],
    }
    curves(bottom[2], "Çakıroğlu: factors for relaxation", "β₁", betas, relaxation)
    figure.savefig(IMAGE, dpi=85)
    Image.open(IMAGE).convert("RGB").quantize(256, Image.Quantize.FASTOCTREE).save(IMAGE)


if __name__ == "__main__":
    main()
