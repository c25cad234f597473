"""Imports run one way, and heavy libraries wait until they are used."""

import ast
import graphlib
import importlib.util
import re
import subprocess
import sys
import tomllib

import pytest

from .support import ROLL, ROOT

PACKAGE = ROOT / "ukbws_verify"


def imports(path, in_functions=True):
    """What a file imports, by full name, and for types alone too."""
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    pending = [ast.parse(path.read_text(encoding="utf-8"))]
    while pending:
        node = pending.pop()
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from [module] if node.module else (f"{module}.{a.name}" for a in node.names)
        elif in_functions or not isinstance(node, ast.FunctionDef):
            pending += ast.iter_child_nodes(node)


def name_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


GRAPH = {name_of(path): set(imports(path)) for path in PACKAGE.rglob("*.py")}
# Released methods such as `Problem.from_records` and `solution.to_csv` hand on to a later module,
# which they import when they are called. These are all of them.
THIN_ENTRIES = {
    "ukbws_verify.problem": {"ukbws_verify.reading.records"},
    "ukbws_verify.printing": {"ukbws_verify.show"},
    "ukbws_verify.solution": {"ukbws_verify.show.spreadsheet", "ukbws_verify.show.infeasibility"},
    "ukbws_verify.orders.order": {
        "ukbws_verify.orders.reading.records",
        "ukbws_verify.orders.show.order_tables",
    },
    "ukbws_verify.orders.plan": {
        "ukbws_verify.orders.show.report",
        "ukbws_verify.orders.show.spreadsheet",
        "ukbws_verify.orders.show.text",
    },
}


def test_imports_run_one_way():
    table = (ROOT / "docs" / "development.md").read_text(encoding="utf-8").split("## The search")[0]
    rows = re.findall(r"(?m)^\| (`.*?) \|", table)
    layer = {name: k for k, row in enumerate(rows) for name in re.findall(r"`(\w+)", row)}
    layer |= {"__version__": 0, "__main__": len(rows)}
    graph = {module: used - THIN_ENTRIES.get(module, set()) for module, used in GRAPH.items()}
    graphlib.TopologicalSorter(graph).prepare()  # raises on a cycle
    for module, used in graph.items():
        for other in used if "." in module else ():
            if other.startswith("ukbws_verify."):
                assert layer[other.split(".")[1]] <= layer[module.split(".")[1]], (module, other)


@pytest.mark.parametrize("module", THIN_ENTRIES)
def test_a_thin_entry_imports_only_when_it_is_called(module):
    path = ROOT / f"{module.replace('.', '/')}.py"
    assert GRAPH[module] - set(imports(path, in_functions=False)) == THIN_ENTRIES[module]


@pytest.mark.parametrize(("folder", "most"), [("ukbws_verify", 15), ("proofs", 10)])
def test_few_modules_lie_loose(folder, most):
    assert len(list((ROOT / folder).glob("*.py"))) <= most


def test_the_papers_proofs_need_nothing_of_the_options_or_the_checker():
    for path in (ROOT / "proofs" / "paper").glob("*.py"):
        assert not [name for name in imports(path) if re.match(r"proofs.(options|checker)", name)]
    for path in (ROOT / "proofs" / "kernel").glob("*.py"):
        ours = [name for name in imports(path) if re.match("proofs|ukbws_verify", name)]
        assert all(name.startswith("proofs.kernel.") for name in ours)


def test_the_checker_uses_only_the_standard_library():
    used = {name.split(".")[0] for name in GRAPH["ukbws_verify.certificate.checker"]}
    assert used <= sys.stdlib_module_names


@pytest.mark.parametrize("engine", ["stage1.enumerator", "smt.canonical", "smt.two_stage"])
def test_engines_share_no_logic(engine):
    logic = r"ukbws_verify\.(stage[12]|search|certificate|solver|smt\.(canonical|two_stage))"
    # Names for an answer, and the check of counts that a user gives to `two_stage_smtlib`.
    vocabulary = {"ukbws_verify.certificate.status"}
    vocabulary |= {"ukbws_verify.stage1.configuration"} if engine == "smt.two_stage" else set()
    assert not [
        name for name in GRAPH[f"ukbws_verify.{engine}"] - vocabulary if re.match(logic, name)
    ]


def test_the_commands_work_through_the_public_functions():
    inner = r"ukbws_verify\.(search|stage2|solver|questions|crosscheck|limits)\b"
    for module in "commands", "solve", "totals":
        assert not [name for name in GRAPH[f"ukbws_verify.cli.{module}"] if re.match(inner, name)]


def python(code):
    return subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)


def test_solving_loads_no_heavy_library():
    done = python(
        f"import sys, ukbws_verify.cli\n"
        f"ukbws_verify.cli.main(['solve', {str(ROLL)!r}, '--goal=nearest'])\n"
        "heavy = {'z3', 'sympy', 'hypothesis', 'matplotlib', 'numpy', 'openpyxl', 'highspy'}\n"
        "heavy |= {'ukbws_verify.orders', 'ukbws_verify.symbolic'}\n"
        "heavy |= {'ukbws_verify.reading.table'}\n"
        "print(heavy & set(sys.modules), ukbws_verify.smt.__name__)"
    )
    assert done.stdout.endswith("set() ukbws_verify.smt\n")


@pytest.mark.parametrize(
    ("module", "library", "extra"),
    [("plots", "matplotlib", "plot"), ("strategies", "hypothesis", "strategies")],
)
def test_a_missing_extra_says_what_to_install(module, library, extra):
    done = python(
        f"import sys, ukbws_verify; sys.modules['{library}'] = None; ukbws_verify.{module}"
    )
    assert f'pip install ".[{extra}]"' in done.stderr


def test_the_wheel_lists_every_package():
    setup = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"][
        "setuptools"
    ]
    found = {name_of(path) for path in PACKAGE.rglob("__init__.py")}
    found |= {f"ukbws_verify.{name_of(path)}" for path in (ROOT / "proofs").rglob("__init__.py")}
    assert set(setup["packages"]) == found
