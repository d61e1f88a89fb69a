"""The faces of the supports that ribs and beams run into."""

from dataclasses import dataclass

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.floor.deck import Deck
from grillage.floor.distribute import slack_of
from grillage.floor.generated import FloorFrame
from grillage.floor.webs import BEAM, RIB, WALL


@dataclass(frozen=True)
class Faces:
    """Sections at support faces, with the plan coordinate of each face and of its centre line."""

    element: Ints
    at: Floats
    after: Bools
    """True on the far side of the support."""
    centre: Floats
    face: Floats


def face_coordinates(deck: Deck) -> Floats:
    """(k, 2): along each piece, the face of the support at its start and at its end, or NaN.

    Columns, walls and bearings support anything. A beam supports ribs and shallower beams.
    """
    mesh, pieces, level = deck.mesh, deck.mesh.pieces, deck.level
    count, signs = len(mesh.points), np.array([1.0, -1.0])
    # Faces are kept times their sign, so that the furthest into a piece is the largest.
    firm = np.full((count, 2, 2), -np.inf)
    for nodes in deck.bearing_nodes:
        firm[nodes] = mesh.points[nodes, :, None] * signs
    for post in level.posts:
        nodes = np.array([deck.node_at(at) for at in level.joints[post.name]], dtype=np.intp)
        firm[nodes] = np.maximum(firm[nodes], np.array(post.footprint)[:, ::-1] * signs)

    middle, half = pieces.at + mesh.of_pieces("offset"), mesh.of_pieces("width") / 2
    depth = np.where(mesh.kind == RIB, 0.0, mesh.of_pieces("depth"))
    carries = (mesh.kind == BEAM) | (mesh.kind == WALL)
    where = pieces.nodes[carries], 1 - pieces.axis[carries, None]
    beams, deepest = np.full((count, 2, 2), -np.inf), np.zeros((count, 2))
    np.maximum.at(beams, where, (middle[:, None] * signs + half[:, None])[carries, None])
    np.maximum.at(deepest, where, depth[carries, None])
    walls = mesh.kind == WALL
    ends = pieces.nodes[walls], pieces.axis[walls, None]
    np.maximum.at(firm, ends, pieces.extent[walls, :, None] * signs)

    at_end = pieces.nodes, pieces.axis[:, None]
    on_beam = np.where(deepest[at_end] > depth[:, None], beams[*at_end, [0, 1]], -np.inf)
    face = np.maximum(firm[*at_end, [0, 1]], on_beam)
    found = np.isfinite(face) & ((mesh.kind == RIB) | (mesh.kind == BEAM))[:, None]
    found &= ~mesh.on_bearing[:, None]
    return np.where(found, np.maximum(face, pieces.extent * signs) * signs, np.nan)


def support_faces(frame: FloorFrame) -> Faces:
    """Every face of a support that a rib or a beam passes."""
    found = []
    for storey in frame.storeys:
        deck = storey.deck
        pieces, coordinates, slack = deck.mesh.pieces, face_coordinates(deck), slack_of(deck)
        piece, end = np.nonzero(~np.isnan(coordinates))
        face, centre = coordinates[piece, end], pieces.extent[piece, end]
        part = np.searchsorted(deck.parts[0], np.arange(len(pieces.at)), side="right")
        # A wide support may cover several pieces.
        while True:
            step = np.where(end == 0, 1, -1)
            passed = (face - pieces.extent[piece, 1 - end]) * step >= -slack
            onward = (piece + step).clip(0, len(part) - 1)
            moves = passed & (onward != piece) & (part[onward] == part[piece])
            if not moves.any():
                break
            piece = np.where(moves, onward, piece)
        start, stop = deck.mesh.flexible[piece].T
        at = face.clip(start, stop) - start
        rows = (piece + storey.first_element, at, end == 0, centre, face)
        found.append([values[~passed] for values in rows])
    return Faces(*(np.concatenate(values) for values in zip(*found, strict=True)))
