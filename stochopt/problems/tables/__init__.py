"""The one reader of tables, for fits, graphs, items and results; docs/tables.md describes it.

`sheet.read_sheet` turns a file into rows of cells, `layout.find_table` finds the table among them,
and `numbers.Numbers` reads a column. What can be read in two ways raises a `choices.Question`.
"""
