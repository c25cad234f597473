"""The mutants of the order's checker that pass every trial, and why none accepts a false claim."""

EXPLAINED = {
    "The same verdict in every case that can arise.": [
        "the module: TYPE_CHECKING or __package__ -> __package__",
        "check_claim: len(proven) == len(bounds) -> len(proven) >= len(bounds)",
        "check_plan: within(count, 0, stock.available -> within(count, -1, stock.availabl",
        "boxes: within(at + 1, 0, highs[i]) -> within(at + 1, 1, highs[i])",
        "boxes: within(at + 1, 0, highs[i]) -> within(at + 1, -1, highs[i])",
        "plain: below == 1 -> below <= 1",
        "main: error.args[0] == 'work' -> error.args[0] >= 'work'",
    ],
    "A tally with a coefficient of 0 counts for 0, so leaving it out only saves time.": [
        "check_row: w and t.stock == k -> t.stock == k",
    ],
    "A whole number then takes the slower way, to the same value.": [
        "is_ordinary: 0 <= thing < checker.TOO_LONG -> 0 < thing < checker.TOO_LONG",
        "is_ordinary: 0 <= thing < checker.TOO_LONG -> 1 <= thing < checker.TOO_LONG",
        "plain: below == 1 -> below == 0",
        "read_range: high and plain(high) -> high",
    ],
    "A count's low end passes the split exactly when it has left where it was before the split.": [
        "boxes: path[-1][1] -> path[-1][2]",
    ],
    "A tree is read alike in every version from 2 on.": [
        "check_material: '), len(tallies), 2) -> '), len(tallies), 3)",
    ],
    "Spaces at the ends mean nothing in a problem with no spacing.": [
        "bar_problem: ax', units, None, False, None) -> ax', units, None, True, None)",
        "counting_problem: min', None, None, False, None) -> min', None, None, True, None)",
    ],
    "The limit on a file's size moves by a byte or two.": [
        "main: checker.MAX_BYTES + 1 -> checker.MAX_BYTES - 1",
        "main: ecker.MAX_BYTES + 1 -> ecker.MAX_BYTES + 2",
        "main: ecker.MAX_BYTES + 1 -> ecker.MAX_BYTES + 0",
    ],
    "The script's entry, which `test_the_checker_runs_alone` runs in a process of its own.": [
        "the module: __name__ == '__main__' -> __name__ <= '__main__'",
        "the module: sys.exit(main(sys.argv[1:])) -> pass",
        "the module: 1: -> 2:",
        "the module: 1: -> 0:",
    ],
}
