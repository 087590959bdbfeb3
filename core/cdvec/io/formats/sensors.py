"""What a file's description of a sensor says it measures."""

import re

from cdvec.model.recording import Role

_ECG = re.compile(r"\b(ecg|ekg)\b|electrocardio", re.IGNORECASE)
_BREATHING = re.compile(r"\bresp(\b|irat)|breath|airflow|nasal|inductance|\brip\b", re.IGNORECASE)
_DERIVED = re.compile(r"rate|interval|\b(hr|rr)\b", re.IGNORECASE)


def described_role(description: str) -> Role | None:
    """The role that a sensor's description gives, if it names just ECG or just breathing."""
    is_ecg, is_breathing = bool(_ECG.search(description)), bool(_BREATHING.search(description))
    if is_ecg == is_breathing or _DERIVED.search(description):
        return None
    return "ecg" if is_ecg else "breathing"
