"""Running the checks that suit a pair."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import replace

from cdvec.analysis.cautions import physiology, quality, regularity
from cdvec.analysis.cautions.evidence import Evidence
from cdvec.model.errors import CancelledError

Check = Callable[[Evidence], Iterator[str]]

FOR_ANY_PAIR: dict[str, Check] = {
    "wild values": quality.wild_values,
    "unmarked artefacts": quality.unmarked_artefacts,
    "little usable data": quality.little_usable,
    "close time neighbours": quality.close_neighbours,
    "clipping": quality.clipping,
    "a very regular signal": regularity.regular_signal,
}
FOR_HEART_AND_BREATHING: dict[str, Check] = {
    "a slowly sampled ECG": physiology.slow_ecg,
    "an irregular rhythm": physiology.irregular_rhythm,
    "a pulse in the breathing trace": physiology.pulse_in_breathing,
    "strong sinus arrhythmia": physiology.strong_arrhythmia,
}


def cautions_for(evidence: Evidence) -> dict[str, list[str]]:
    """The sentences from each check that has something to say, by its subject."""
    progress = evidence.progress
    # The checks share work in no fixed order, so inside them progress only serves to cancel.
    evidence = replace(evidence, progress=replace(progress, report=None))
    checks = FOR_ANY_PAIR | (FOR_HEART_AND_BREATHING if evidence.is_physiology else {})
    said = {}
    for index, (subject, check) in enumerate(checks.items()):
        progress.update(index / len(checks))
        if sentences := _run(check, subject, evidence):
            said[subject] = sentences
    return said


def _run(check: Check, subject: str, evidence: Evidence) -> list[str]:
    """A fault in a check must neither cost the result nor pass for an all-clear."""
    try:
        return list(check(evidence))
    except CancelledError:
        raise
    except Exception:
        logging.getLogger(__name__).info("The check for %s failed", subject, exc_info=True)
        return [f"The data could not be checked for {subject}. Look at the traces yourself."]
