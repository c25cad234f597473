"""Stage 1 as a user would hand it to a general solver: gap 0, and otherwise its defaults.

Each function takes a number of threads, imports its solver and returns a runner, so that the import
is not timed. A runner takes a `Program` and a time limit. It returns a status and the counts. The
status is "optimal", "infeasible", or "unanswered" when the solver claims no proof.
"""

from typing import NamedTuple


class Program(NamedTuple):
    """Maximise values.x for whole 0 <= x <= most, with each row (low, terms, high) met."""

    values: list
    most: list
    rows: list  # an end of None is absent


def program(model):
    """Our own reduction, so that every solver has the same model. An equality is stated as one."""
    bottom, top = model.bottom if model.bottom > 0 else None, model.top if model.has_top else None
    if model.a == model.b:
        rows = [(bottom, model.a, top)]
    else:
        rows = [(None, model.a, top), (bottom, model.b, None)]
    if model.units is not None:
        rows.append((model.units[0], [1] * len(model.v), model.units[1]))
    return Program(model.v, model.reach, [row for row in rows if (row[0], row[2]) != (None, None)])


def constraints(given, dot):
    for low, terms, high in given.rows:
        if low == high:
            yield dot(terms) == low
        else:
            yield from [dot(terms) >= low] if low is not None else []
            yield from [dot(terms) <= high] if high is not None else []


def cp_sat(threads=1):
    from ortools.sat.python import cp_model

    def run(given, limit):
        model = cp_model.CpModel()
        x = [model.new_int_var(0, most, "") for most in given.most]

        def dot(row):
            return cp_model.LinearExpr.weighted_sum(x, row)

        for constraint in constraints(given, dot):
            model.add(constraint)
        model.maximize(dot(given.values))
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = threads
        solver.parameters.max_time_in_seconds = limit
        solver.parameters.absolute_gap_limit = 0
        status = solver.solve(model)
        if status == cp_model.OPTIMAL:
            return "optimal", [solver.value(count) for count in x]
        return "infeasible" if status == cp_model.INFEASIBLE else "unanswered", None

    return run


def scip(threads=1):
    from pyscipopt import Model, quicksum

    def run(given, limit):
        model = Model()
        model.hideOutput()
        model.setParams({"limits/time": limit, "limits/gap": 0, "lp/threads": 1})
        x = [model.addVar(vtype="I", ub=most) for most in given.most]

        def dot(row):
            return quicksum(c * count for c, count in zip(row, x, strict=True))

        for constraint in constraints(given, dot):
            model.addCons(constraint)
        model.setObjective(dot(given.values), "maximize")
        if threads == 1:
            model.optimize()
        else:  # its tree search has one thread, but copies with other settings can race
            model.setParams({"parallel/minnthreads": threads, "parallel/maxnthreads": threads})
            model.solveConcurrent()
        if model.getStatus() == "optimal":
            return "optimal", [round(model.getVal(count)) for count in x]
        return "infeasible" if model.getStatus() == "infeasible" else "unanswered", None

    return run


def highs(threads=1):
    import highspy
    import numpy as np

    def run(given, limit):
        solver = highspy.Highs()
        options = {"output_flag": False, "threads": threads, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
        if threads > 1:
            options["parallel"] = "on"  # without it the tree search keeps to one thread
        for name, value in {**options, "time_limit": float(limit)}.items():
            solver.setOptionValue(name, value)
        n, infinity = len(given.values), highspy.kHighsInf
        index = np.arange(n, dtype=np.int32)
        solver.addVars(n, np.zeros(n), np.array(given.most, dtype=float))
        solver.changeColsIntegrality(n, index, np.full(n, highspy.HighsVarType.kInteger))
        solver.changeColsCost(n, index, np.array(given.values, dtype=float))
        solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
        for low, row, high in given.rows:
            ends = (
                -infinity if low is None else float(low),
                infinity if high is None else float(high),
            )
            added = solver.addRow(*ends, n, index, np.array(row, dtype=float))
            if added == highspy.HighsStatus.kError:
                return "unanswered", None
        solver.run()
        status = solver.getModelStatus()
        if status == highspy.HighsModelStatus.kOptimal:
            return "optimal", [round(count) for count in solver.getSolution().col_value]
        proven = status == highspy.HighsModelStatus.kInfeasible
        return "infeasible" if proven else "unanswered", None

    return run


def z3_optimize(threads=1):
    """It is run on one thread, whatever it is offered."""
    import z3

    def run(given, limit):
        solver = z3.Optimize()
        solver.set(timeout=int(limit * 1000))
        x = z3.IntVector("x", len(given.values))

        def dot(row):
            return z3.Sum([c * count for c, count in zip(row, x, strict=True)])

        solver.add(
            [z3.And(count >= 0, count <= most) for count, most in zip(x, given.most, strict=True)]
        )
        solver.add(*constraints(given, dot))
        solver.maximize(dot(given.values))
        status = solver.check()
        if status == z3.sat:
            model = solver.model()
            return "optimal", [model.eval(count, model_completion=True).as_long() for count in x]
        return "infeasible" if status == z3.unsat else "unanswered", None

    return run


PEERS = {"CP-SAT": cp_sat, "SCIP": scip, "HiGHS": highs, "Z3": z3_optimize}
