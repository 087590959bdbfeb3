"""How often the test finds coupling that is there, against length. About 2 core-minutes."""

from collections.abc import Iterable, Iterator

from benchmarks import people
from benchmarks.calibration import Case
from benchmarks.reproduction.page import table
from benchmarks.validation_page import write_page
from cdvec.analysis.power import ENOUGH_SECONDS, ENOUGH_SEGMENTS
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Choices
from cdvec.model.recording import Recording
from cdvec.model.sentences import is_accepted
from cdvec.systems import simulate

MINUTES = (2, 5, 10)
SAMPLES = (500, 1000, 2000)
MOST_STRETCHES = {people.FANTASIA: 13, people.SINUS: 4}
SEEDS = 20

PAGE = """
# Power against length

`python -m benchmarks.power` writes this page. It cuts each recording into stretches that do not
overlap, marks nothing, and counts those in which breathing → heart is accepted. The people's true
coupling is not known, and may at times be absent. The test's statistic was chosen on Fantasia's
five-minute stretches in `heart-period`, so the other rows are the independent ones.

{people}

For other signals, in `raw`, with {seeds} starting points each:

{systems}

A result warns that it is too short below {minutes:g} minutes of usable data, or in `raw` below
{segments} segments.
"""


def main() -> None:
    rows = [
        _row(f"{title}, `{preset}`", (stretches(title, preset, each) for each in MINUTES))
        for preset in ("heart-period", "waveform")
        for title in MOST_STRETCHES
    ]
    systems = [
        _row(f"{title}, coupling {coupling}", (runs(name, coupling, each) for each in SAMPLES))
        for title, name, coupling in (("Duffing", "duffing", 0.1), ("Hénon", "henon", 0.2))
    ]
    text = PAGE.format(
        people=table(["Minutes", *MINUTES], rows),
        seeds=SEEDS,
        systems=table(["Samples", *SAMPLES], systems),
        minutes=ENOUGH_SECONDS / 60,
        segments=ENOUGH_SEGMENTS,
    )
    write_page("power", text)


def stretches(title: str, preset: str, minutes: int) -> Iterator[Case]:
    for recording in people.groups()[title]:
        for start_s in people.stretches(recording, 60 * minutes, MOST_STRETCHES[title]):
            yield recording, Choices(preset=preset, start_s=start_s, duration_s=60 * minutes)


def runs(system: str, coupling: float, samples: int) -> Iterator[Case]:
    for seed in range(SEEDS):
        yield simulate(system, coupling=coupling, samples=samples, seed=seed), Choices()


def _row(title: str, columns: Iterable[Iterable[Case]]) -> list[str]:
    row = [title, *(people.share([_is_found(*case) for case in cases]) for cases in columns)]
    print(*row, sep="  ", flush=True)
    return row


def _is_found(recording: Recording, choices: Choices) -> bool:
    try:
        return is_accepted(people.answer(recording, **choices), "y_to_x")
    except CdvecError:
        # Too little was usable, which finds nothing either.
        return False


if __name__ == "__main__":
    main()
