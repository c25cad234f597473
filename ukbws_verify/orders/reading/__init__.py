"""From tables of parts and of stock to an order, through the reader in `ukbws_verify.reading`.

`vocabulary` says which header is which field, and `unused` which other columns matter. `parts` and
`stock` make their objects of a table, with the help of `materials`. `files` and `records` are the
two ways in, and `assembly` is what they share.
"""
