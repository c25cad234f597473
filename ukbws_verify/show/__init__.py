"""Showing results: as text, as HTML and as CSV. Users' text stays text in each."""

from functools import singledispatch

from .problem import problem_table
from .results import cross_check_table, degeneracy_table
from .solution import solution_table
from .tables import Table


@singledispatch
def table_of(value: object) -> Table:
    """The table for a `Tabular`. Each kind registers its own."""
    raise NotImplementedError(type(value))


for _layout in problem_table, solution_table, degeneracy_table, cross_check_table:
    table_of.register(_layout)
