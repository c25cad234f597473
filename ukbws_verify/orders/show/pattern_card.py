"""One pattern in the report: a heading, the drawing, and the steps at the saw."""

from fractions import Fraction

from .bars import Bar, Run
from .drawing import bar_svg, part_mark
from .lengths import Lengths
from .markup import element, escaped, isolated
from .sentences import counted

_MOST_TICK_BOXES = 20
_MOST_POSITIONS = 40  # of one run; beyond that a stop on the saw does better than a list
_ROWS_ON_A_PAGE = 30
_SHORTEST_SHARE = Fraction(1, 5)  # of its material's longest bar, for a bar to share that scale
_HEADER = ("", "part", "per bar", "size")


def pattern_card(bar: Bar, longest: Fraction, lengths: Lengths) -> str:
    """`longest` is the longest bar of its material. It sets the scale, so that bars compare."""
    is_enlarged = bar.stock.length < _SHORTEST_SHARE * longest
    drawing = bar_svg(bar, bar.stock.length if is_enlarged else longest, lengths)
    picture = element("div", _heading(bar, lengths, is_enlarged), drawing, kind="picture")
    # A list that fills a page must break somewhere, and had better start under its drawing.
    kind = "pattern long" if len(bar.runs) > _ROWS_ON_A_PAGE else "pattern"
    return element("div", picture, _steps(bar, lengths), kind=kind)


def _heading(bar: Bar, lengths: Lengths, is_enlarged: bool) -> str:
    times, material = bar.pattern.times, bar.pattern.material
    # A page may be taken to the saw alone, so each pattern names its material.
    facts = [] if material is None else [isolated(material)]
    facts += [escaped(lengths.full(bar.stock.length)), f"{counted(bar.cuts, 'cut')} per bar"]
    if is_enlarged:
        facts.append("drawn larger than the others")
    title = element(
        "h3",
        f"Pattern {bar.number}: {counted(times, 'bar')} of {isolated(bar.stock.name)} ",
        element("span", " &middot; ".join(facts), kind="facts"),
    )
    boxes = [element("span", kind="tick")] * times if times <= _MOST_TICK_BOXES else []
    return element("div", title, element("div", *boxes, kind="ticks"), kind="heading")


def _steps(bar: Bar, lengths: Lengths) -> str:
    """From the left end of the bar to the right."""
    rows = []
    if bar.trim:
        trim = lengths.full(bar.trim)
        rows.append(_row(["", "trim", "", escaped(trim), _position(bar.trim, lengths)], "spare"))
    for run in bar.runs:
        mark, name = part_mark(run.part_number), isolated(run.piece.name)
        size = element("b", escaped(lengths.full(run.piece.size)))
        rows.append(_row([mark, name, f"{run.piece.count} &times;", size, _cuts(run, lengths)]))
    rows.append(_last_row(bar, lengths))
    header = _row([*_HEADER, escaped(lengths.header("cut at"))], cell="th")
    return element("table", element("thead", header), element("tbody", *rows), kind="steps")


def _last_row(bar: Bar, lengths: Lengths) -> str:
    if not bar.pattern.offcut:
        return _row(["", "no offcut", "", "", ""], "spare")
    word = "offcut" if bar.keeps_offcut else "scrap"
    far_trim = f"{_position(bar.offcut_end, lengths)} (trim)" if bar.trims_offcut else ""
    return _row(["", word, "", escaped(lengths.full(bar.pattern.offcut)), far_trim], "spare")


def _cuts(run: Run, lengths: Lengths) -> str:
    def at(index: int) -> str:
        return _position(run.end_of(index), lengths)

    if run.cuts <= _MOST_POSITIONS:
        said = list(map(at, range(run.cuts)))
    else:
        said = [at(0), f"then every {_position(run.pitch, lengths)} up to {at(run.cuts - 1)}"]
    if run.cuts < run.piece.count:
        said.append(
            "the last piece ends with the bar" if run.cuts else "no cut: it ends with the bar"
        )
    return ", ".join(said)


def _position(position: Fraction, lengths: Lengths) -> str:
    """A line must not break within 92 5/8."""
    return escaped(lengths.short(position)).replace(" ", "&nbsp;")


def _row(cells: list[str], kind: str = "", cell: str = "td") -> str:
    return element("tr", *(element(cell, each) for each in cells), kind=kind)
