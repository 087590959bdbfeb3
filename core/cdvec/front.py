"""The window's one way into the library, besides the values in `cdvec.model`.

front.pyi lists the names. Each is imported on first use, so that the window opens quickly.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub("cdvec", __file__)
