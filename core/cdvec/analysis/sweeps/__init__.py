"""How the indices follow a setting, the length, added noise or the coupling."""
