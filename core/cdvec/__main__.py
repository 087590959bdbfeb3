"""`python -m cdvec`: the subcommands."""

import sys

from cdvec.cli import main

if __name__ == "__main__":
    sys.exit(main())
