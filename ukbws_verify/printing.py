"""How a problem or a result prints itself, without importing what lays it out."""


class Tabular:
    """A value that prints as a table, in a terminal and in Jupyter.

    `show` knows every such class, so it lies above them all, and is loaded when one is printed.
    """

    __slots__ = ()

    def __str__(self) -> str:
        from .show import table_of

        return table_of(self).text()

    def _repr_html_(self) -> str:
        from .show import table_of

        return table_of(self).html()
