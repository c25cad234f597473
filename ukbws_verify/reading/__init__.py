"""From a file, or a table in memory, to a problem and the record of how it was read.

One rule holds throughout: every cell is used, or is plainly harmless, or is a warning.

1. `opening` and `formats/` turn bytes into cells, and `grid` and `header_row` find the table.
2. `columns` chooses a column for each field, by `headers` and the user's `column_options`.
3. `rows` and `sum_rows` account for the rows, and `harmless` and `line_totals` for the other
   columns. These four take columns by number, and know no fields.
4. `cell_values` reads the chosen cells, and `scale` brings the sizes to one unit of measure.

`table` runs steps 2 to 4 for any set of `fields`. `items` makes a problem's items of the result,
and `column_warnings` words the advice for them. `orders/reading/` does both for parts and stock.
"""
