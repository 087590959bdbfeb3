"""Telling the user about samples that have no value."""

from cdvec.model import wording
from cdvec.model.recording import Channel


def missing_warning(channel: Channel, missing: int) -> str:
    return (
        f"“{channel.name}” has {wording.counted(missing, 'missing sample')} "
        f"({wording.duration(missing / channel.rate_hz)}), which any analysis leaves out."
    )
