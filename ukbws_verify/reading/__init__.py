"""From a file, or a table in memory, to a problem and the record of how it was read.

One rule holds throughout: every cell is used, or is plainly harmless, or is a warning.

1. `formats/` turns bytes into cells, and `grid` and `header_row` find the table among them.
2. `columns` chooses a column for each field, by `headers` and the user's `column_options`.
3. `rows` and `sum_rows` account for the rows, and `harmless` and `line_totals` for the other
   columns. These four take columns by number, and know no fields.
4. `cell_values` reads the chosen cells, and `scale` brings the sizes to one unit of measure.

`items` runs steps 2 to 4 for the fields of `Item`, and `column_warnings` words the advice for them.
"""
