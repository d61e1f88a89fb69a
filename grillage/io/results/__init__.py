"""A result as files: CSV tables, a workbook, JSON and a VTU mesh."""

from grillage.io.results.folder import replace_results, write_results

__all__ = ["replace_results", "write_results"]
