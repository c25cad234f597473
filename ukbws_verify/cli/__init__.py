"""The command `ukbws`."""

import io
import os
import sys
from collections.abc import Sequence

from ..errors import InvalidProblem, MissingExtra, NotFeasible, Stopped
from ..show.tables import printable
from .arguments import parser
from .outputs import BAD_INPUT, BUG, STOPPED


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name must not crash an old console
    try:
        options = parser().parse_args(arguments)
        status: int = options.run(options)
        sys.stdout.flush()
    except (Stopped, KeyboardInterrupt) as stop:
        print(f"ukbws: stopped: {str(stop) or 'interrupted'}", file=sys.stderr)
        return STOPPED
    except MemoryError:
        print("ukbws: stopped: out of memory", file=sys.stderr)
        return STOPPED
    except (InvalidProblem, NotFeasible, MissingExtra) as error:
        print(f"ukbws: error: {printable(str(error))}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:  # files have their own messages, so this is standard output
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or it fails again at exit
        if not isinstance(error, BrokenPipeError):  # as with `| head`
            print(f"ukbws: stopped: cannot write the output: {error}", file=sys.stderr)
        return STOPPED
    except Exception:  # Python's own status would be 1, which here means "proven infeasible"
        import traceback

        print(*map(printable, traceback.format_exc().splitlines()), sep="\n", file=sys.stderr)
        print("ukbws: this is a bug in ukbws-verify, and nothing was proven", file=sys.stderr)
        return BUG
    return status
