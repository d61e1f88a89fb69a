"""The slab between two ribs: exact plate bending and plane stress, harmonic by harmonic.

For the wave number α, with z up, an edge moves by u cos αx, v sin αx and w sin αx and turns by
θ sin αx about x. Every matrix here acts on (u, v, w, θ). Each movement of the two edges is split
into parts symmetric and antisymmetric about the strip's middle. With β = α × half the width, both
parts need only tanh β and decaying exponentials, so no harmonic can overflow.

The theory is that of Goldberg and Leve (1957), as used by Atjarusit and Gamble (1973, section 2.3).
"""

import numpy as np

from grillage.arrays import Floats

MIRROR = np.array([1.0, -1.0, 1.0, -1.0])


def _hyperbolic(beta: Floats) -> tuple[Floats, Floats]:
    """tanh β and β sech² β."""
    decay = np.exp(-2 * beta)
    return np.tanh(beta), 4 * beta * decay / (1 + decay) ** 2


def flexural_rigidity(thickness: float, E: float, nu: float) -> float:
    """D of a Kirchhoff plate."""
    return E * thickness**3 / (12 * (1 - nu**2))


def stiffness(alpha: Floats, width: Floats, thickness: float, E: float, nu: float) -> Floats:
    """Edge forces per length for unit edge movements: (..., 8, 8), the edge at lower y first."""
    tanh, bump = _hyperbolic(alpha * width / 2)
    D = flexural_rigidity(thickness, E, nu)
    membrane = alpha * E * thickness / (1 + nu)
    kappa = (3 - nu) / (1 + nu)

    def one_edge(sign: int, along: Floats | float, across: Floats | float) -> Floats:
        k = np.zeros((*tanh.shape, 4, 4))
        stretch = membrane / (kappa * tanh - sign * bump)
        k[..., 0, 0] = stretch * (kappa + 1) / 2 * along
        k[..., 1, 1] = stretch * (kappa + 1) / 2 * across
        k[..., 0, 1] = k[..., 1, 0] = stretch * ((kappa - 1) / 2 * tanh - sign * bump)
        bend = D / (tanh + sign * bump)
        k[..., 2, 2] = 2 * bend * alpha**3 * along
        k[..., 3, 3] = 2 * bend * alpha * across
        k[..., 2, 3] = k[..., 3, 2] = -(alpha**2) * (bend * (tanh - sign * bump) + nu * D)
        return k

    symmetric, antisymmetric = one_edge(1, tanh**2, 1.0), one_edge(-1, 1.0, tanh**2)
    near, far = (symmetric + antisymmetric) / 2, (symmetric - antisymmetric) / 2
    first = MIRROR[:, None]
    return np.block([[first * near * MIRROR, first * far], [far * MIRROR, near]])


def shapes(alpha: Floats, width: Floats, y: Floats) -> Floats:
    """Deflection at `y` from the strip's middle for unit w and θ of each edge: (..., 2, 2).

    By reciprocity these are also the edge loads equivalent to a unit load at `y`.
    """
    beta, eta = alpha * width / 2, alpha * y
    tanh, bump = _hyperbolic(beta)
    rising, falling, scale = np.exp(eta - beta), np.exp(-eta - beta), 1 + np.exp(-2 * beta)
    cosh, sinh = (rising + falling) / scale, (rising - falling) / scale  # both over cosh β
    even = np.stack(
        [(tanh + beta) * cosh - tanh * eta * sinh, (eta * sinh - beta * tanh * cosh) / alpha], -1
    ) / (2 * (tanh + bump)[..., None])
    odd = np.stack(
        [(1 + beta * tanh) * sinh - eta * cosh, (tanh * eta * cosh - beta * sinh) / alpha], -1
    ) / (2 * (tanh - bump)[..., None])
    return np.stack([(even - odd) * MIRROR[2:], even + odd], -2)


def clamped_deflection(alpha: Floats, width: Floats, y: Floats, loaded: Floats) -> Floats:
    """D × the deflection at `y` under a unit sine load along `loaded`, with both edges clamped.

    It is the endless plate's deflection less the unloaded shape that has the same edge movements.
    """

    def endless(at: Floats) -> Floats:
        r = alpha * (at - loaded)
        scale = np.exp(-abs(r)) / (4 * alpha**3)
        return np.stack([(1 + abs(r)) * scale, -alpha * r * scale], -1)

    edges = np.stack([endless(-width / 2), endless(width / 2)], -2)
    deflection: Floats = endless(y)[..., 0] - (shapes(alpha, width, y) * edges).sum((-2, -1))
    return deflection
