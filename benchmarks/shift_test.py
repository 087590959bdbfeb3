"""What the measurements of the significance test share."""

from cdvec.analysis.run import run_analysis
from cdvec.model.inputs import Inputs
from cdvec.model.recording import Recording
from cdvec.model.result import Result
from cdvec.signals.pair import Pair

PRESETS = ("waveform", "heart-period")

Case = tuple[Recording, Inputs]


def tested(case: Case) -> Result:
    return run_analysis(*case, whole=False, cautions=False)


def named(pairs: dict[str, Pair], prefix: str) -> list[Pair]:
    return [pair for name, pair in pairs.items() if name.startswith(prefix)]
