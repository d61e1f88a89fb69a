"""A result as files: CSV tables, a workbook, JSON and a VTU mesh."""

from grillage.io.results.folder import write_results

__all__ = ["write_results"]
