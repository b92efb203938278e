"""Solves a saved programme with SciPy's native HiGHS, by each method, and prints the seconds as JSON."""

import json
import sys
import time

import numpy as np
from scipy.optimize import linprog
from scipy.optimize._highspy._core import _Highs
from scipy.sparse import csc_array, vstack


def read(path):
    """The programme as linprog's arguments, and its objective's constant. SciPy has no public reader."""
    highs = _Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(path)
    lp = highs.getLp()
    entries = lp.a_matrix_
    rows = csc_array((entries.value_, entries.index_, entries.start_), shape=(lp.num_row_, lp.num_col_)).tocsr()
    lower, upper = np.array(lp.row_lower_), np.array(lp.row_upper_)
    equal = lower == upper
    caps, floors = ~equal & np.isfinite(upper), ~equal & np.isfinite(lower)
    arguments = {
        "c": np.array(lp.col_cost_),
        "A_ub": vstack([rows[caps], -rows[floors]]),
        "b_ub": np.concatenate([upper[caps], -lower[floors]]),
        "A_eq": rows[equal],
        "b_eq": lower[equal],
        "bounds": np.column_stack([lp.col_lower_, lp.col_upper_]),
    }
    return arguments, lp.offset_


def solve(arguments, offset, method):
    started = time.perf_counter()
    result = linprog(**arguments, method=method)
    if not result.success:
        sys.exit(f"{method}: {result.message}")
    return {"method": method, "seconds": time.perf_counter() - started, "objective": result.fun + offset}


if __name__ == "__main__":
    programme = read(sys.argv[1])
    print(json.dumps([solve(*programme, method) for method in ("highs-ds", "highs-ipm")]))
