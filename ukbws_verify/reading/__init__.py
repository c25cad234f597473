"""From a file, or a table in memory, to a problem and the record of how it was read."""
