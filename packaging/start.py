"""What the bundle's programs run."""

import os
import sys

from cdvec.model.folders import user_cache
from cdvec_gui.launch import main

if __name__ == "__main__":
    # PyInstaller names a new folder at each launch, so that every font would be searched again.
    os.environ["MPLCONFIGDIR"] = str(user_cache("matplotlib"))
    # A PDF viewer that the window starts must load its own libraries. A batch's workers need ours.
    if sys.platform == "linux" and sys.argv[1:2] != ["batch"]:
        os.environ["LD_LIBRARY_PATH"] = os.environ.get("LD_LIBRARY_PATH_ORIG", "")
    sys.exit(main())
