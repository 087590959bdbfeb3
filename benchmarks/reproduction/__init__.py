"""The paper's results, measured again. Each module writes sections of the validation page."""
