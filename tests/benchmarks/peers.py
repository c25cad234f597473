"""Stage 1 as a user would hand it to a general solver: one thread, gap 0, otherwise defaults.

Each function imports its solver and returns a runner, so that the import is not timed. A runner
takes whole numbers `(v, a, b, total)` to maximise, and a time limit. It returns a status and the
counts: "optimal", "infeasible", or "unanswered" when the solver claims no proof.
"""


def cp_sat():
    from ortools.sat.python import cp_model

    def run(v, a, b, total, limit):
        model = cp_model.CpModel()
        x = [model.new_int_var(0, total // weight, "") for weight in a]
        dot = cp_model.LinearExpr.weighted_sum
        if a == b:
            model.add(dot(x, a) == total)
        else:
            model.add(dot(x, a) <= total)
            model.add(dot(x, b) >= total)
        model.maximize(dot(x, v))
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.max_time_in_seconds = limit
        solver.parameters.absolute_gap_limit = 0
        status = solver.solve(model)
        if status == cp_model.OPTIMAL:
            return "optimal", [solver.value(count) for count in x]
        return "infeasible" if status == cp_model.INFEASIBLE else "unanswered", None

    return run


def scip():
    from pyscipopt import Model, quicksum

    def run(v, a, b, total, limit):
        model = Model()
        model.hideOutput()
        model.setParams({"limits/time": limit, "limits/gap": 0, "lp/threads": 1})
        x = [model.addVar(vtype="I", ub=total // weight) for weight in a]

        def dot(row):
            return quicksum(c * count for c, count in zip(row, x, strict=True))

        if a == b:
            model.addCons(dot(a) == total)
        else:
            model.addCons(dot(a) <= total)
            model.addCons(dot(b) >= total)
        model.setObjective(dot(v), "maximize")
        model.optimize()
        if model.getStatus() == "optimal":
            return "optimal", [round(model.getVal(count)) for count in x]
        return "infeasible" if model.getStatus() == "infeasible" else "unanswered", None

    return run


def highs():
    import highspy
    import numpy as np

    def run(v, a, b, total, limit):
        solver = highspy.Highs()
        options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
        for name, value in {**options, "time_limit": float(limit)}.items():
            solver.setOptionValue(name, value)
        n, infinity = len(v), highspy.kHighsInf
        index = np.arange(n, dtype=np.int32)
        solver.addVars(n, np.zeros(n), np.array([total // weight for weight in a], dtype=float))
        solver.changeColsIntegrality(n, index, np.full(n, highspy.HighsVarType.kInteger))
        solver.changeColsCost(n, index, np.array(v, dtype=float))
        solver.changeObjectiveSense(highspy.ObjSense.kMaximize)
        rows = [(total, total, a)] if a == b else [(-infinity, total, a), (total, infinity, b)]
        for low, high, row in rows:
            added = solver.addRow(float(low), float(high), n, index, np.array(row, dtype=float))
            if added == highspy.HighsStatus.kError:
                return "unanswered", None
        solver.run()
        status = solver.getModelStatus()
        if status == highspy.HighsModelStatus.kOptimal:
            return "optimal", [round(count) for count in solver.getSolution().col_value]
        proven = status == highspy.HighsModelStatus.kInfeasible
        return "infeasible" if proven else "unanswered", None

    return run


def z3_optimize():
    import z3

    def run(v, a, b, total, limit):
        solver = z3.Optimize()
        solver.set(timeout=int(limit * 1000))
        x = z3.IntVector("x", len(v))

        def dot(row):
            return z3.Sum([c * count for c, count in zip(row, x, strict=True)])

        solver.add([count >= 0 for count in x])
        solver.add([dot(a) == total] if a == b else [dot(a) <= total, dot(b) >= total])
        solver.maximize(dot(v))
        status = solver.check()
        if status == z3.sat:
            model = solver.model()
            return "optimal", [model.eval(count, model_completion=True).as_long() for count in x]
        return "infeasible" if status == z3.unsat else "unanswered", None

    return run


PEERS = {"CP-SAT": cp_sat, "SCIP": scip, "HiGHS": highs, "Z3": z3_optimize}
