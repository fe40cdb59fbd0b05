"""The one reader of tables: `sheet` finds cells, `layout` the table, and `numbers` its values."""
