"""Plant every small bug in the order's checker, one at a time: `python -m tests.orders.mutants`."""

import sys

from ukbws_verify.orders import order_checker

from ..checker.mutants import main
from . import trial
from .survivors import EXPLAINED

if __name__ == "__main__":
    sys.exit(main(order_checker, trial.failures, EXPLAINED))
