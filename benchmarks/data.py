"""Where the public recordings are. docs/data.md says what goes there."""

import os
from pathlib import Path

DATA = Path(os.environ.get("CDVEC_DATA") or Path(__file__).resolve().parents[2] / "shared")
RECORDINGS = DATA / "recordings"
