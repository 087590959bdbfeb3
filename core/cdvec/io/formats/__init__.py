"""Reading recordings. A format is a module or subpackage here that defines `FORMAT`."""

from cdvec.io.formats.registry import formats, read_file, recordings_in

__all__ = ["formats", "read_file", "recordings_in"]
