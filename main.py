"""Starts cdvec: the window, or a subcommand."""

import sys

from cdvec_gui.launch import main

if __name__ == "__main__":
    sys.exit(main())
