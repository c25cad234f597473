"""Plant every small bug in the checker, one at a time: `python -m tests.checker.mutants`.

Each mutant goes through `trial.failures`. One that passes must be explained in `survivors.py`, or
the command fails. General mutation tools start pytest for each mutant, which would take hours here.
"""

import ast
import contextlib
import copy
import io
import multiprocessing
import signal
import sys
import types
from functools import partial
from os.path import commonprefix
from pathlib import Path

from ukbws_verify.certificate import checker

from . import trial
from .survivors import EXPLAINED

DRAWN = 4000
_SECONDS = 60  # a mutant that takes longer has an endless loop
_SWAPS = {
    ast.Lt: [ast.LtE, ast.GtE], ast.LtE: [ast.Lt, ast.Gt], ast.Gt: [ast.GtE, ast.LtE],
    ast.GtE: [ast.Gt, ast.Lt], ast.Eq: [ast.NotEq, ast.GtE, ast.LtE],
    ast.NotEq: [ast.Eq, ast.Gt, ast.Lt], ast.Is: [ast.IsNot], ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn], ast.NotIn: [ast.In], ast.Add: [ast.Sub], ast.Sub: [ast.Add],
    ast.Mult: [ast.Add], ast.FloorDiv: [ast.Mult], ast.Div: [ast.Mult], ast.Mod: [ast.FloorDiv],
    ast.BitAnd: [ast.BitOr], ast.BitOr: [ast.BitAnd], ast.LShift: [ast.RShift],
    ast.And: [ast.Or], ast.Or: [ast.And],
}  # fmt: skip
_NAMES = {"min": "max", "max": "min", "any": "all", "all": "any", "floor": "ceil", "ceil": "floor"}
_WORDING = {"show", "show_range", "__str__"}  # these only word a message
# These can only give up, and `trial.py` has a case for each of their limits.
_LIMITS = {"limit_work", "limit_pairs", "self.limit_pairs", "budget_bits", "move_bits"}


def variants(node):
    """What one slip could have made of a node."""

    def edited(**fields):
        new = copy.copy(node)
        vars(new).update(fields)
        return new

    match node:
        case ast.Compare(ops=ops):
            for k, op in enumerate(ops):
                yield from (
                    edited(ops=[*ops[:k], new(), *ops[k + 1 :]]) for new in _SWAPS[type(op)]
                )
        case ast.BoolOp(values=values):
            yield edited(op=_SWAPS[type(node.op)][0]())
            for k in range(len(values)):
                rest = values[:k] + values[k + 1 :]
                yield edited(values=rest) if rest[1:] else rest[0]
        case ast.BinOp() | ast.AugAssign():
            yield from (edited(op=new()) for new in _SWAPS.get(type(node.op), []))
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Constant(value=bool(value)):
            yield edited(value=not value)
        case ast.Constant(value=int(value)):
            yield from (edited(value=value + 1), edited(value=value - 1))
        case ast.Name(id=name) if name in _NAMES:
            yield edited(id=_NAMES[name])
        case ast.Attribute(attr=name) if name in _NAMES:
            yield edited(attr=_NAMES[name])
        case ast.Call(func=ast.Name(id="sorted"), args=[unsorted]):
            yield edited(func=ast.Name("list", ast.Load()), args=[unsorted], keywords=[])
        case ast.Expr(value=ast.Call(func=ast.Name(id="tick"))):
            return
        case ast.Expr(value=ast.Call()) | ast.Break() | ast.Return(value=None):
            yield ast.Pass()


def places(node, function="the module", statement=None):
    """(function, statement, holder, key) for each node that decides something."""
    if isinstance(node, ast.FunctionDef):
        function = node.name
    said = isinstance(node, ast.Call) and ast.unparse(node.func) in {"reject", "print"} | _LIMITS
    # A tick only lets a caller stop, and `strict` guards lengths that the reader has compared.
    paces = isinstance(node, ast.If) and ast.unparse(node.body) == "tick()"
    if paces or (isinstance(node, ast.keyword) and node.arg == "strict"):
        return
    if function in _WORDING | _LIMITS or said or isinstance(node, ast.JoinedStr):
        return
    for field, value in ast.iter_fields(node):
        if field in ("annotation", "returns"):
            continue
        held = (
            [(value, k) for k in range(len(value))]
            if isinstance(value, list)
            else [(vars(node), field)]
        )
        for holder, key in held:
            if isinstance(child := holder[key], ast.AST):
                # A constant alone says too little, so a mutant is named by what stands around it.
                around = node if isinstance(child, ast.Constant | ast.Name) else child
                yield function, around, holder, key
                yield from places(child, function)


def mutants(module):
    """(name, source) for each."""
    tree = ast.parse(Path(module.__file__).read_text(encoding="utf-8"))
    for function, around, holder, key in list(places(tree)):
        old = holder[key]
        for new in variants(old):
            before = ast.unparse(around).splitlines()[0]
            holder[key] = new
            after = ast.unparse(new if around is old else around).splitlines()[0]
            yield (
                f"{function}: {_around(before, after)} -> {_around(after, before)}",
                ast.unparse(tree),
            )
            holder[key] = old


def _around(text, other):
    """The part of a long line that is near where it differs from `other`."""
    start = max(0, len(commonprefix([text, other])) - 18)  # noqa: RUF071 - these are no paths
    return text[start : start + 32]


def survives(package, failures, source):
    def give_up(*_):
        raise TimeoutError

    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(_SECONDS)
    module = sys.modules["mutant"] = types.ModuleType("mutant")
    module.__package__ = package
    try:
        with contextlib.redirect_stderr(io.StringIO()):
            exec(compile(source, "<mutant>", "exec"), vars(module))
        return next(failures(module, DRAWN), None) is None
    except (Exception, SystemExit):  # a crash is noticed too
        return False
    finally:
        signal.alarm(0)


def _limit_memory():
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))  # for mutants whose lists never end


def main(module=checker, failures=trial.failures, reasons=EXPLAINED):
    if failure := next(failures(module, DRAWN), None):
        sys.exit(f"the checker itself fails: {failure}")
    names, sources = zip(*mutants(module), strict=True)
    with multiprocessing.get_context("fork").Pool(initializer=_limit_memory) as pool:
        verdicts = pool.imap(partial(survives, module.__package__, failures), sources)
        survivors = [name for name, alive in zip(names, verdicts, strict=True) if alive]
    explained = {name for group in reasons.values() for name in group}
    unexplained = [name for name in survivors if name not in explained]
    print(*(f"not explained: {name}" for name in unexplained), sep="\n")
    print(*(f"no longer survives: {name}" for name in sorted(explained - {*survivors})), sep="\n")
    print(f"{len(names)} mutants, {len(survivors)} survive, {len(unexplained)} not explained")
    return int(explained != set(survivors))


if __name__ == "__main__":
    sys.exit(main())
