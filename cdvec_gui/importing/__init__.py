"""The dialog that settles how to read a file that does not explain itself."""

from cdvec_gui.importing.dialog import ask_import_choices

__all__ = ["ask_import_choices"]
