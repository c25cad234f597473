"""The questions around the optimum: which other counts, and which other totals, are possible."""
