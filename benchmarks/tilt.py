"""The tilt study through the ordinary cohort run: `python -m benchmarks.tilt`."""

from dataclasses import replace
from pathlib import Path

from benchmarks.data import RECORDINGS
from cdvec.model.inputs import ChannelChoice
from cdvec.model.settings import Settings
from cdvec.study.cohort.comparisons import Comparison
from cdvec.study.cohort.headlines import headlines
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.run import run_cohort
from cdvec.study.cohort.summary import Summary, summarise
from cdvec.study.model import Source, Study
from cdvec.study.naming import suggested_design, with_design, with_entries_added
from cdvec.study.sources import recordings_among, unread_entry

HEART_PERIOD, PRESSURE, BREATHING = "Channel 1", "Channel 2", "Channel 3"
SHOWN = ("heart_rate_bpm", "rmssd_ms", "hf_ms2", "breathing_rate_per_min")


def tilt_study(folder: Path, partner: str) -> Study:
    """Set the folder up as the window does, with one participant for each pair of files."""
    entries = [unread_entry(Source(path)) for path in recordings_among([folder])]
    study = with_entries_added(
        Study(), [replace(one, x=HEART_PERIOD, y=partner) for one in entries]
    )
    return with_design(study, suggested_design(study.entries))


def supine_against_tilted(summary: Summary) -> list[Comparison]:
    return [each for each in summary.comparisons if each.kind == "groups"]


def print_rows(tests: list[Comparison], note: str = "") -> None:
    for each in tests:
        assert each.test is not None
        cells = [each.variable.title + note, *map(each.variable.text, each.medians), each.outcome]
        cells += [f"{each.agreeing} of {each.counts[0]}", f"{each.test.p:.2g}"]
        print(f"| {' | '.join(cells)} |")


def main() -> None:
    print("| Measure | Supine | Tilted | Finding | People who agree | p |\n" + "|---" * 6 + "|")
    breathing, pressure = (tilt_study(RECORDINGS / "tilt", each) for each in (BREATHING, PRESSURE))
    # Without a pressure column, heart period gets the preset's usual high-pass.
    unused = (ChannelChoice(PRESSURE, "other"),)
    entries = tuple(replace(entry, channels=unused) for entry in breathing.entries)
    high_passed = replace(breathing, entries=entries, settings=Settings(surrogates=0))
    first, second, third = (
        summarise(cohort_of(run_cohort(study))) for study in (breathing, pressure, high_passed)
    )
    print_rows([*supine_against_tilted(first)[:2], *supine_against_tilted(second)[:2]])
    print_rows([each for each in supine_against_tilted(first) if each.variable.column in SHOWN])
    print_rows(supine_against_tilted(third)[:1], ", with the high-pass")
    for summary in (first, second):
        print("", *(f"{each.text} {each.detail}" for each in headlines(summary)), sep="\n")


if __name__ == "__main__":
    main()
