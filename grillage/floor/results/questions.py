"""What can be asked of a solved floor. A load case answers in numbers, an envelope in extremes."""

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

from grillage.floor.model import Place
from grillage.floor.results.cuts import Cut
from grillage.floor.results.locator import Along, Coordinate, End, FloorLocator, Side
from grillage.results.probe import Probe

ForcesT = TypeVar("ForcesT")
ValueT = TypeVar("ValueT")
SlabT = TypeVar("SlabT")
ReactionT = TypeVar("ReactionT")


class FloorQuestions(ABC, Generic[ForcesT, ValueT, SlabT, ReactionT]):
    """The results that can be read from a floor, in the model's units.

    "Section forces" are `N`, `Vy` and `Vz` (force), and `T`, `My` and `Mz` (moment). A load case
    gives numbers, an envelope gives ranges, and `influence` gives influence surfaces.
    """

    _locator: FloorLocator

    @abstractmethod
    def _forces(self, probe: Probe) -> ForcesT: ...

    @abstractmethod
    def _cut(self, cut: Cut) -> ForcesT: ...

    @abstractmethod
    def _value(self, probe: Probe) -> ValueT: ...

    @abstractmethod
    def _slab(self, probe: Probe) -> SlabT: ...

    @abstractmethod
    def _reaction(self, probe: Probe) -> ReactionT: ...

    def rib(
        self,
        x: Coordinate,
        y: Coordinate,
        level: int = 1,
        *,
        along: Along = None,
        side: Side = None,
        face: bool = False,
    ) -> ForcesT:
        """Returns the section forces in the rib that passes through a point.

        `My` is the moment in the T-section, and `T` is the torque in the web alone. Inside a zone,
        the forces are those of a strip of slab one rib spacing wide.

        Args:
            x: The x coordinate (length), or the label of a grid line.
            y: The y coordinate (length), or the label of a grid line.
            level: The level, counted from 1 for the lowest floor.
            along: Where two ribs cross, the direction of the one to read: "x", "y" or an angle
                (degrees).
            side: "before" or "after" a support or a concentrated load at that position. By default
                it is "after", but "before" at the far end.
            face: Whether to read at the face of the support whose centre line is at that position.

        Example:
            >>> case = grillage.solve(grillage.load("models/office.toml"))["ultimate"]
            >>> sagging = case.rib(3.75, 9).My
            >>> hogging = case.rib("B", 9, side="before", face=True).My
        """
        found = self._locator.rib(x, y, level, along=along, side=side, face=face)
        return self._cut(found) if isinstance(found, Cut) else self._forces(found)

    def beam(
        self,
        line: str,
        at: Coordinate | Place,
        level: int = 1,
        *,
        side: Side = None,
        face: bool = False,
    ) -> ForcesT:
        """Returns the section forces in a beam. `T` is the torque in its web alone.

        Args:
            line: The name of the beam, or the label of its grid line.
            at: The plan coordinate along the beam, or for a skew or curved beam the distance from
                its start (length). It may also be a grid line or a location.
            level: The level, counted from 1 for the lowest floor.
            side: "before" or "after" a support or a concentrated load at that position. By default
                it is "after", but "before" at the far end.
            face: Whether to read at the face of the support whose centre line is at that position.

        Example:
            >>> case = grillage.solve(grillage.load("models/office.toml"))["ultimate"]
            >>> torque = case.beam("A", at=6, side="before", face=True).T
        """
        return self._forces(self._locator.beam(line, at, level, side=side, face=face))

    def twist(self, line: str, at: Coordinate | Place, level: int = 1) -> ValueT:
        """Returns the rotation of a beam about its own axis (rad).

        Args:
            line: The name of the beam, or the label of its grid line.
            at: The plan coordinate along the beam, or for a skew or curved beam the distance from
                its start (length). It may also be a grid line or a location.
            level: The level, counted from 1 for the lowest floor.

        Example:
            >>> case = grillage.solve(grillage.load("models/office.toml"))["ultimate"]
            >>> rotation = case.twist("A", at=3)
        """
        return self._value(self._locator.twist(line, at, level))

    def column(
        self, place: Place, storey: int = 1, end: End = "top", *, face: bool = False
    ) -> ForcesT:
        """Returns the section forces at one end of a column.

        Args:
            place: The location of the column: a grid intersection such as "A/1", or [x, y]
                (length).
            storey: The storey, counted from 1 for the lowest. The columns that `grid.above` adds
                are in the storey above the top floor.
            end: "top" or "bottom".
            face: Whether to read at the soffit of the joint above, or at the top of the floor
                below.

        Example:
            >>> case = grillage.solve(grillage.load("models/office.toml"))["ultimate"]
            >>> moment = case.column("A/2", end="top").My
        """
        return self._forces(self._locator.column(place, storey, end, face=face))

    def wall(
        self, name: str, storey: int = 1, end: End = "bottom", *, pier: int | None = None
    ) -> ForcesT:
        """Returns the section forces in a wall or a pier, about its centre and in a column's axes.

        Args:
            name: The name of the wall, or the label of its grid line.
            storey: The storey, counted from 1 for the lowest.
            end: "top" or "bottom".
            pier: The number of one pier, counted from 1 along the wall. By default, the whole wall.

        Example:
            >>> case = grillage.solve(grillage.load("models/house.toml"))["seismic"]
            >>> axial_force = case.wall("A", storey=1).N
        """
        return self._forces(self._locator.wall(name, storey, end, pier=pier))

    def lintel(self, wall: str, at: Coordinate, storey: int = 1) -> ForcesT:
        """Returns the section forces in a wall above an opening, with the signs of a beam.

        Args:
            wall: The name of the wall, or the label of its grid line.
            at: The plan coordinate along the wall, or for a skew wall the distance from its start
                (length).
            storey: The storey, counted from 1 for the lowest.

        Example:
            >>> floor = grillage.load("models/house.toml")
            >>> floor.walls[1].openings = [{"at": 5, "width": 1, "height": 2.1}]
            >>> shear = grillage.solve(floor)["seismic"].lintel("south", at=5).Vz
        """
        return self._forces(self._locator.lintel(wall, at, storey))

    def slab(self, x: Coordinate, y: Coordinate, level: int = 1) -> SlabT:
        """Returns the moments `mx my mxy` and shears `vx vy` per unit width in a solid slab.

        They are in the global directions, and are averaged over a width of four slab thicknesses.

        Args:
            x: The x coordinate (length), or the label of a grid line.
            y: The y coordinate (length), or the label of a grid line.
            level: The level, counted from 1 for the lowest floor.

        Example:
            >>> case = grillage.solve(grillage.load("models/house.toml"))["dead"]
            >>> moment = case.slab(2.5, 2).mx
        """
        return self._slab(self._locator.slab(x, y, level))

    def deflection(self, x: Coordinate, y: Coordinate, level: int = 1) -> ValueT:
        """Returns the elastic, short-term deflection at a point, positive downwards (length).

        Args:
            x: The x coordinate (length), or the label of a grid line.
            y: The y coordinate (length), or the label of a grid line.
            level: The level, counted from 1 for the lowest floor.

        Example:
            >>> case = grillage.solve(grillage.load("models/office.toml"))["ultimate"]
            >>> at_midspan = case.deflection(3.75, 9)
        """
        return self._value(self._locator.deflection(x, y, level))

    def reaction(self, support: Place, level: int | None = None) -> ReactionT:
        """Returns the forces `fx fy fz` and moments `mx my mz` on a support, about its centre.

        Args:
            support: The location of a column, or the name of a wall or a bearing.
            level: The level of the support, with 0 for the base. It is needed only if supports on
                several levels have the same name.

        Example:
            >>> case = grillage.solve(grillage.load("models/office.toml"))["ultimate"]
            >>> on_footing = case.reaction("A/2").fz
        """
        return self._reaction(self._locator.reaction(support, level))

    def cut(
        self,
        *,
        x: Coordinate | None = None,
        y: Coordinate | None = None,
        between: tuple[Coordinate, Coordinate] | None = None,
        level: int = 1,
        side: Side = None,
    ) -> ForcesT:
        """Returns the total section forces in the ribs, beams and slab that cross a line in plan.

        They have the signs of a rib that crosses the line. Moments are taken about the middle of
        the cut, in the mid-plane of the thinnest panel. Walls are not included.

        Args:
            x: The x coordinate of the line (length), or the label of a grid line.
            y: In place of `x`, its y coordinate.
            between: The two ends of the cut, as coordinates or grid lines. By default, the full
                width.
            level: The level, counted from 1 for the lowest floor.
            side: "before" or "after", where the line lies on a support or a load.

        Example:
            >>> case = grillage.solve(grillage.load("models/office.toml"))["ultimate"]
            >>> across_bay = case.cut(x=3.75, between=("1", "2")).My
        """
        cut = self._locator.cut(x=x, y=y, between=between, level=level, side=side)
        return self._cut(cut)
