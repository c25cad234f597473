"""`python -m ukbws_verify` is the command `ukbws`."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
