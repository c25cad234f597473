"""The report that someone takes to the saw, as one HTML file or in a notebook."""

from ...exact.ranges import described
from ...exact.rationals import Number
from ...provenance import warnings_of
from ...show.tables import ROUNDED_NOTE
from ..order import size_ends
from ..plan import Plan
from . import sentences, styles
from .drawing import part_mark
from .grids import grid, shopping_list
from .lengths import has_rounded_figure
from .markup import element, escaped, isolated, paragraph, table_html
from .pattern_card import pattern_card
from .totals import Totals

_PATTERNS_IN_A_NOTEBOOK = 30  # a notebook is saved with its outputs
# Names are escaped. This is a second guard: the browser runs no script and fetches nothing.
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_HOW_TO_READ = (
    "Positions are measured from the left end of the bar, before it is trimmed. Cut to the right "
    "of each mark, but to the left of the mark for a first trim. Pieces are shaded, trims and "
    "kerfs are dark, offcuts are white, and scrap is hatched."
)


def report_html(plan: Plan, min_offcut: Number | None) -> str:
    totals = Totals(plan, min_offcut)
    sections = [element("h1", "Cutting plan"), *_summary(totals)]
    if totals.bars:
        sections += [*_patterns(totals, len(totals.bars)), *_parts(totals), *_offcuts(totals)]
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>Cutting plan</title>\n<style>\n{styles.SCOPED}{styles.PAGE}</style>\n</head>\n"
        f"<body>\n{_sheet(sections)}\n</body>\n</html>\n"
    )


def notebook_html(plan: Plan) -> str:
    totals = Totals(plan, None)
    sections = _summary(totals)
    if totals.bars:
        sections += _patterns(totals, _PATTERNS_IN_A_NOTEBOOK)
    if (hidden := len(totals.bars) - _PATTERNS_IN_A_NOTEBOOK) > 0:
        more = sentences.counted(hidden, "more pattern")
        sections.append(paragraph(f"{more}; print() and to_html() show them all."))
    return f"<style>{styles.SCOPED}</style>{_sheet(sections)}"


def _sheet(sections: list[str]) -> str:
    body = "\n".join(sections)
    note = paragraph(ROUNDED_NOTE) if has_rounded_figure(body) else ""
    return element("div", body, note, kind=f"{styles.ROOT_CLASS} tex2jax_ignore mathjax_ignore")


def _summary(totals: Totals) -> list[str]:
    plan = totals.plan
    sections = [paragraph(sentences.verdict(totals), "verdict")]
    sections += map(paragraph, sentences.verdict_notes(totals))
    sections += [paragraph(sentences.what_is_certified(plan)), *_warnings(plan)]
    if totals.bars:
        sections += [_tiles(totals), paragraph(sentences.offcuts(totals))]
        sections += map(paragraph, sentences.piece_notes(totals))
    elif plan.cost is not None:
        sections.append(paragraph(sentences.workload(totals)))
    sections.append(paragraph(sentences.settings(plan.order, totals.lengths)))
    if totals.bars:
        sections += [element("h2", "Shopping list"), table_html(shopping_list(totals))]
    return sections


def _warnings(plan: Plan) -> list[str]:
    if not (warnings := warnings_of(plan.order.reading)):
        return []
    heading = element("p", element("b", "Check before you cut. The input may have been misread:"))
    return [element("div", heading, *map(paragraph, warnings), kind="warnings")]


def _tiles(totals: Totals) -> str:
    figures = {
        "bars": str(totals.plan.bars),
        "pieces": str(totals.made().total()),
        "cuts": str(totals.cuts()),
        "waste": sentences.percent(totals.waste() / totals.bar_length()),
    }
    tiles = (element("div", word, element("b", escaped(each))) for word, each in figures.items())
    return element("div", *tiles, kind="tiles")


def _patterns(totals: Totals, most: int) -> list[str]:
    sections = [paragraph(_HOW_TO_READ, "key")]
    by_material = totals.by_material()
    unnamed = "Patterns" if len(by_material) == 1 else "Parts with no material"
    for material, bars in by_material.items():
        if shown := [bar for bar in bars if bar.number <= most]:
            title = unnamed if material is None else f"Material: {isolated(material)}"
            longest = max(bar.stock.length for bar in bars)
            sections.append(element("h2", title))
            sections += [pattern_card(bar, longest, totals.lengths) for bar in shown]
    return sections


def _parts(totals: Totals) -> list[str]:
    """To count the pieces against when the cutting is done, and to look a mark up in."""
    made, surplus = totals.made(), totals.surplus()
    rows = [
        [
            part_mark(number),
            part.name,
            part.material or "",
            totals.lengths.between(*size_ends(part)),
            described(part.demand),
            str(made[part.name]),
            str(surplus[part.name] or ""),
        ]
        for number, part in enumerate(totals.plan.order.parts, 1)
    ]
    header = ["", "part", "material", "size", "wanted", "cut", "surplus"]
    return [element("h2", "Parts"), table_html(grid(header, rows, text={"", "part", "material"}))]


def _offcuts(totals: Totals) -> list[str]:
    # With no least length this would list every sliver again.
    if not totals.min_offcut or not (kept := totals.kept_offcuts()):
        return []
    rows = [
        [material or "", totals.lengths.full(length), str(count)]
        for (material, length), count in kept.items()
    ]
    table = grid(["material", "length", "offcuts"], rows, text={"material"})
    return [element("h2", "Offcuts to keep"), table_html(table)]
