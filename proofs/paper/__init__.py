"""The paper's definitions and results, for every number of items."""
