"""Models as spreadsheets: a workbook, or a folder of CSV files, with a table a sheet."""
