"""The mutants of the order's checker that pass every trial, and why none accepts a false claim."""

EXPLAINED = {}
