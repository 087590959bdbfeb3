"""Tabulate the cautions that real recordings raise, and write docs/validation/cautions.md.

Run it from the project's folder: python -m benchmarks.cautions
"""

from dataclasses import replace

from benchmarks.real_pairs import CREDIT, as_recording, pairs_from_arguments
from benchmarks.reproduction.page import table
from benchmarks.validation_page import write_page
from cdvec.analysis.cautions import CheckedStretch, Evidence, cautions_for
from cdvec.analysis.cautions.collect import CHECKS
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
    evidence = Evidence(
        plan, prepare(plan), fit_recipe(plan)[0], choose_engine(), CheckedStretch(plan)
    )
    return {caution.code for caution in cautions_for(evidence)}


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
            check.subject[0].upper() + check.subject[1:],
            ", ".join(name for name in pairs if code in before[name]) or "none",
            sum(code in each for each in after),
        )
        for code, check in CHECKS.items()
    ]
    section = f"""# Cautions

`python -m benchmarks.cautions` writes this page. It lists the cautions raised in the `waveform`
preset by the first {MINUTES} minutes of {len(pairs)} recordings from
{CREDIT}.
Names that begin with `f1` are healthy people at rest. The others are intensive-care patients, and
`af` means atrial fibrillation.

{table(("Caution", "Raised by", "How many, with suggestions accepted"), rows)}"""
    print(section)
    write_page("cautions", section)


if __name__ == "__main__":
    main()
