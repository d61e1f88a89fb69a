"""A torque that is applied to a beam."""

import numpy as np

from grillage.errors import ModelError, Path, Problem
from grillage.floor.loads.handing import Parcels, parcel_loads, placed
from grillage.floor.mesh.beams import MeshedBeam
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.model import TorqueLoad
from grillage.floor.plan.places import figure
from grillage.frame.loadset import LoadSet


def torque_rows(load: TorqueLoad, meshed: MeshedLevel, path: Path) -> LoadSet:
    """As one load vector."""
    is_point = load.T is not None
    if (
        is_point == (load.t is not None)
        or is_point != (load.at is not None)
        or (is_point and load.between)
    ):
        message = "give either `T` and `at`, or `t` per length (with `between` if you wish)."
        raise ModelError(Problem(path, message))
    deck, pieces = meshed.deck, meshed.deck.pieces
    try:
        beam = MeshedBeam(deck, load.beam, meshed.number)
        given = [beam.coordinate(at) for at in (load.between or [load.at] * 2) if at is not None]
    except ModelError as error:
        raise ModelError(Problem(path, each.message) for each in error.problems) from None
    piece, extent = beam.pieces, beam.extent
    low, high = sorted(given) or (extent.min(), extent.max())
    outside = ((extent - low) * [1, -1]).max(axis=1)
    if max(outside.min(), high - extent.max()) > deck.plan.tolerance or (
        not is_point and low == high
    ):
        start, end = figure(extent.min()), figure(extent.max())
        message = f"beam {load.beam} lies between {start} and {end}; put the torque on it."
        raise ModelError(Problem((*path, "at" if is_point else "between"), message))
    if is_point:
        piece, extent = piece[[outside.argmin()]], extent[[outside.argmin()]]
    extent = np.clip([low, high], extent[:, :1], extent[:, 1:])
    torque = np.full(1, load.T) if is_point else np.diff(extent)[:, 0] * (load.t or 0.0)
    # A downward force to the left of a beam turns it the negative way.
    places = extent + pieces.datum[piece, None]
    parcels = Parcels(piece, places, 0 * torque, -torque, 0 * piece)
    acting = Parcels(*(own[torque != 0] for own in parcels))
    return placed(parcel_loads(deck, acting, 1, torques=True), meshed)
