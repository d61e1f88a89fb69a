"""3D scenes, drawings and the report. docs/how-to/views.md describes them.

Names are imported when first used, since pyvista and matplotlib are slow to start.
"""

from typing import TYPE_CHECKING

from grillage.lazy import imported_on_use

__all__ = [
    "Scene",
    "plot_arrangement",
    "plot_comparison",
    "plot_contours",
    "plot_deflection",
    "plot_diagrams",
    "plot_footfall",
    "plot_influence",
    "plot_plan",
    "plot_rib_moments",
    "plot_sweep",
    "plot_utilisation",
    "plot_wall",
    "write_design_report",
    "write_report",
]

_HOMES = {
    "Scene": "scene",
    "plot_arrangement": "influence_plots",
    "plot_comparison": "comparison_plots",
    "plot_contours": "contours",
    "plot_deflection": "contours.long_term",
    "plot_diagrams": "diagrams",
    "plot_footfall": "footfall",
    "plot_influence": "influence_plots",
    "plot_plan": "plans",
    "plot_rib_moments": "diagrams.rib_moments",
    "plot_sweep": "comparison_plots",
    "plot_utilisation": "utilisation.plan",
    "plot_wall": "contours.walls",
    "write_design_report": "report.design",
    "write_report": "report",
}

if TYPE_CHECKING:
    from grillage.view.comparison_plots import plot_comparison, plot_sweep
    from grillage.view.contours import plot_contours
    from grillage.view.contours.long_term import plot_deflection
    from grillage.view.contours.walls import plot_wall
    from grillage.view.diagrams import plot_diagrams
    from grillage.view.diagrams.rib_moments import plot_rib_moments
    from grillage.view.footfall import plot_footfall
    from grillage.view.influence_plots import plot_arrangement, plot_influence
    from grillage.view.plans import plot_plan
    from grillage.view.report import write_report
    from grillage.view.report.design import write_design_report
    from grillage.view.scene import Scene
    from grillage.view.utilisation.plan import plot_utilisation
else:
    __getattr__, __dir__ = imported_on_use(__name__, _HOMES)
