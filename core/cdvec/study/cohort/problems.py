"""The problems in a cohort's data, gathered by kind."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import get_args

from cdvec.model.result import Caution, Rank
from cdvec.study.cohort.rows import Row

RANKS: tuple[Rank, ...] = get_args(Rank)
"""The gravest first."""
FAILED, NO_RHYTHM = "failed", "no_rhythm"
TITLES = {
    FAILED: "Not analysed",
    NO_RHYTHM: "No answer on rhythm",
    "adjusted": "Settings adjusted",
    "artefacts": "Unmarked artefacts",
    "breathing_outside_hf": "Breathing outside the HF band",
    "breathing_phase": "Unusual breathing phase",
    "bridged": "Short gaps bridged",
    "close_neighbours": "Close time neighbours",
    "crossed": "Crossed channels",
    "ectopic": "Ectopic beats",
    "few_shifts": "Too few time shifts",
    "file": "How the file was read",
    "format-1": "Cautions of version 1.0",
    "irregular": "Irregular rhythm",
    "length": "Length or method",
    "little_usable": "Little usable data",
    "missing": "Missing data",
    "roles": "Doubtful channel roles",
    "slow_ecg": "Slowly sampled ECG",
    "travel_time": "Pulse travel time",
}
"""For the cautions' codes that do not read as titles themselves."""
AFFECTS_ONLY = {"breathing_outside_hf": ("lf_ms2", "hf_ms2")}
"""The codes that cast doubt on just a few columns, and those columns."""


@dataclass(frozen=True)
class Problem:
    """One kind of caution, and the rows that have it."""

    code: str
    cautions: Mapping[Row, Sequence[Caution]]
    """For each row, the gravest first."""

    @property
    def title(self) -> str:
        return title_of(self.code)

    @property
    def rank(self) -> Rank:
        return min((each[0].rank for each in self.cautions.values()), key=RANKS.index)

    def affects(self, column: str) -> bool:
        """Whether it is more than a note, and could change that column's values."""
        return self.rank != "note" and column in AFFECTS_ONLY.get(self.code, (column,))

    def text(self, row: Row) -> str:
        return " ".join(each.text for each in self.cautions[row])

    def time_s(self, row: Row) -> float | None:
        """Where on the row's traces to look, if that is known."""
        return next((each.time_s for each in self.cautions[row] if each.time_s is not None), None)


def title_of(code: str) -> str:
    return TITLES.get(code) or code.replace("_", " ").capitalize()


def problems_in(rows: Sequence[Row]) -> list[Problem]:
    """The gravest kinds first, and among equals the commonest."""
    by_code: dict[str, dict[Row, list[Caution]]] = {}
    for row in rows:
        for caution in cautions_of(row):
            by_code.setdefault(caution.code, {}).setdefault(row, []).append(caution)
    problems = [Problem(*item) for item in by_code.items()]
    return sorted(problems, key=lambda each: (RANKS.index(each.rank), -len(each.cautions)))


def distinct_titles(rows: Sequence[Row]) -> dict[Row, str]:
    """Each row's title, with its group where one participant is in several."""
    counts = Counter(row.title for row in rows)
    return {
        row: row.title + f" ({row.entry.group})" * bool(row.entry.group and counts[row.title] > 1)
        for row in rows
    }


def gist(caution: Caution) -> str:
    """A caution's first sentence, which states the problem. The rest is advice."""
    first, stop, _ = caution.text.partition(". ")
    return first + stop.strip()


def cautions_of(row: Row) -> list[Caution]:
    """The cautions of both answers and any failure, each once, the gravest first."""
    unique: dict[str, Caution] = {}
    for caution in sorted(_all_cautions(row), key=lambda each: RANKS.index(each.rank)):
        unique.setdefault(caution.text, caution)
    return list(unique.values())


def _all_cautions(row: Row) -> Iterator[Caution]:
    if row.error:
        yield Caution(FAILED, row.error, "headline")
    if row.control_error:
        yield Caution("control_failed", f"The control failed: {row.control_error}", "check")
    if row.result:
        if row.clipping:
            yield Caution("period_cut_short", row.clipping, "check")
        known = {text for answer in row.result.answers for text in answer.warnings}
        yield from (Caution("length", text) for text in row.warnings if text not in known)
        if row.result.no_rhythm_reason:
            yield Caution(NO_RHYTHM, row.result.no_rhythm_reason, "headline")
        # The second answer repeats most of the first's cautions, in slightly other words.
        said: set[tuple[str, Rank]] = set()
        for answer in row.result.answers:
            yield from (each for each in answer.cautions if (each.code, each.rank) not in said)
            grave = (each for each in answer.cautions if each.rank != "note")
            said |= {(each.code, rank) for each in grave for rank in (each.rank, "check")}
