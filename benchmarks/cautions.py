"""Tabulate the cautions that real recordings raise, and update docs/validation.md.

Run it from the project's folder: python -m benchmarks.cautions
"""

from dataclasses import replace

from benchmarks.real_pairs import CREDIT, as_recording, pairs_from_arguments
from benchmarks.reproduction.page import table
from benchmarks.validation_page import replace_section
from cdvec.analysis.cautions import Evidence, cautions_for
from cdvec.analysis.cautions.collect import FOR_ANY_PAIR, FOR_HEART_AND_BREATHING
from cdvec.analysis.cautions.physiology import strong_arrhythmia
from cdvec.method.engines import choose_engine
from cdvec.model.inputs import Inputs, inputs_from
from cdvec.signals.artefacts import suggest_marks
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.pair import Pair
from cdvec.signals.plan import make_plan
from cdvec.signals.prepare import prepare

MINUTES = 20


def raised(pair: Pair, inputs: Inputs) -> set[str]:
    plan = make_plan(as_recording(pair), inputs)
    settings, _ = fit_recipe(plan)
    evidence = Evidence(plan, prepare(plan).segments(), settings, choose_engine("auto"))
    return set(cautions_for(evidence))


def main() -> None:
    pairs = pairs_from_arguments(__doc__)
    plain = inputs_from(preset="waveform", duration_s=60 * MINUTES)
    before = {name: raised(pair, plain) for name, pair in pairs.items()}
    after = [
        raised(pair, replace(plain, marks=suggest_marks(pair, plain.marked)))
        for pair in pairs.values()
    ]
    rows = [
        (
            subject[0].upper() + subject[1:],
            ", ".join(name for name in pairs if subject in before[name]) or "none",
            sum(subject in each for each in after),
        )
        for subject, check in (FOR_ANY_PAIR | FOR_HEART_AND_BREATHING).items()
        if check is not strong_arrhythmia  # It concerns only the heart-period preset.
    ]
    section = f"""## Cautions

`python -m benchmarks.cautions` writes this section. It lists the cautions raised in the `waveform`
preset by the first {MINUTES} minutes of {len(pairs)} recordings from
{CREDIT}.
Names that begin with `f1` are healthy people at rest. The others are intensive-care patients, and
`af` means atrial fibrillation.

{table(("Caution", "Raised by", "How many, with suggestions accepted"), rows)}"""
    print(section)
    replace_section("cautions", section)


if __name__ == "__main__":
    main()
