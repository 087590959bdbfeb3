"""Running the checks that suit a pair."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from cdvec.analysis.cautions import physiology, quality
from cdvec.analysis.cautions.evidence import Evidence
from cdvec.model.errors import CancelledError
from cdvec.model.result import Caution, Rank


@dataclass(frozen=True)
class Check:
    subject: str
    findings: Callable[[Evidence], Iterator[str | Caution]]
    """A bare sentence gets the check's own code and rank."""
    rank: Rank = "check"
    is_for_any_pair: bool = True


CHECKS = {
    "wild_values": Check("wild values", quality.wild_values, "headline"),
    "artefacts": Check("unmarked artefacts", quality.unmarked_artefacts),
    "little_usable": Check("little usable data", quality.little_usable),
    "close_neighbours": Check("close time neighbours", quality.close_neighbours),
    "clipping": Check("clipping", quality.clipping),
    "slow_ecg": Check("slow sampling", physiology.slow_sampling, is_for_any_pair=False),
    "irregular": Check("an irregular rhythm", physiology.irregular_rhythm, is_for_any_pair=False),
    "travel_time": Check("a pulse's travel time", physiology.travel_time, "note"),
}
"""By the code of the cautions that each one gives."""


def cautions_for(evidence: Evidence) -> list[Caution]:
    progress = evidence.progress
    # The checks share work in no fixed order, so inside them progress only serves to cancel.
    evidence = replace(evidence, progress=replace(progress, report=None))
    found = []
    for index, (code, check) in enumerate(CHECKS.items()):
        progress.update(index / len(CHECKS))
        if check.is_for_any_pair or evidence.is_physiology:
            found += _run(code, check, evidence)
    return found


def _run(code: str, check: Check, evidence: Evidence) -> list[Caution]:
    """Run one check. If it fails, the result survives and says that it went unchecked."""
    try:
        found = check.findings(evidence)
        return [
            Caution(code, each, check.rank) if isinstance(each, str) else each for each in found
        ]
    except CancelledError:
        raise
    except Exception:
        logging.getLogger(__name__).info("The check for %s failed", check.subject, exc_info=True)
        text = f"The data could not be checked for {check.subject}. Look at the traces yourself."
        return [Caution("unchecked", text, "check")]
