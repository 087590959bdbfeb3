"""Choosing the test that fits who is in which sample, and saying what it found."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import combinations
from statistics import median
from typing import Literal

from cdvec.method.verdict import SIGNIFICANCE_LEVEL
from cdvec.model import wording
from cdvec.study.cohort.rank_tests import RankTest, holm, paired_test, unpaired_test

Contrast = Literal["control", "groups", "periods"]
Samples = Mapping[str, Mapping[str, float]]
"""By label, each person's c."""

FEWEST_PEOPLE = 2
MOST_FOLLOWED_UP = 6


@dataclass(frozen=True)
class Comparison:
    kind: Contrast
    direction: str
    within: str
    """The group or period that it is confined to, in words; may be empty."""
    labels: tuple[str, ...]
    counts: tuple[int, ...]
    """The people in each sample."""
    medians: tuple[float, ...]
    is_paired: bool
    left_out: int
    """People who fit neither a paired nor an unpaired test with the rest."""
    test: RankTest | None
    """None with too few people for any."""
    is_follow_up: bool = False
    """One pair of three or more samples that differ; its p is Holm-adjusted."""

    @property
    def title(self) -> str:
        joined = (" against " if len(self.labels) == 2 else ", ").join(self.labels)
        return f"{joined} ({self.within})" if self.within else joined

    @property
    def finding(self) -> str:
        """In plain words."""
        if self.test is None:
            return "There are too few people for a test."
        if self.test.least_p > SIGNIFICANCE_LEVEL:
            return "There are too few people for any difference to be significant."
        if self.test.p > SIGNIFICANCE_LEVEL:
            return "No difference was found, which does not show that there is none."
        if len(self.labels) > 2:
            return f"c differs between the {self.kind}."
        if self.kind == "control":
            return f"c is {'higher' if self.test.effect > 0 else 'lower'} than in the control."
        higher, lower = self.labels if self.test.effect > 0 else self.labels[::-1]
        return f"c is higher in “{higher}” than in “{lower}”."

    @property
    def figures(self) -> str:
        """What a paper would put in brackets after the finding."""
        counts = self.counts[:1] if self.is_paired else self.counts
        pieces = [f"n = {', '.join(map(str, counts))}"]
        if self.left_out:
            cause = "not in every sample" if self.is_paired else "in several samples"
            pieces[0] += f", without {self.left_out} {cause}"
        if self.test is not None:
            p = wording.p_value(self.test.p)
            adjusted = "Holm-adjusted " if self.is_follow_up else ""
            pieces = [
                f"Medians {', '.join(map(wording.index, self.medians))}",
                *pieces,
                f"{self.test.name}, {adjusted}p {p if p.startswith('<') else f'= {p}'}",
                f"{self.test.effect_name} = {self.test.effect:.2f}".replace("= -", "= −"),
            ]
        return "; ".join(pieces)


def compare(kind: Contrast, direction: str, within: str, samples: Samples) -> list[Comparison]:
    """One test of all the samples; if three or more differ, a test of each pair follows."""
    testable = {label: each for label, each in samples.items() if len(each) >= FEWEST_PEOPLE}
    if len(testable) >= 2:
        samples = testable
    if len(samples) < 2:
        return []
    overall = _compared(kind, direction, within, samples)
    differ = overall.test is not None and overall.test.p <= SIGNIFICANCE_LEVEL
    if not differ or not 2 < len(samples) <= MOST_FOLLOWED_UP:
        return [overall]
    pairs = [
        _compared(kind, direction, within, dict(pair)) for pair in combinations(samples.items(), 2)
    ]
    tests = {pair: pair.test for pair in pairs if pair.test is not None}
    adjusted = holm([test.p for test in tests.values()])
    return [
        overall,
        *(
            replace(pair, test=replace(test, p=p), is_follow_up=True)
            for (pair, test), p in zip(tests.items(), adjusted, strict=True)
        ),
    ]


def _compared(kind: Contrast, direction: str, within: str, samples: Samples) -> Comparison:
    """Paired on the people who are in every sample, or unpaired on those in only one."""
    appearances = Counter(person for sample in samples.values() for person in sample)
    in_all = [person for person, count in appearances.items() if count == len(samples)]
    in_one = [person for person, count in appearances.items() if count == 1]
    unpaired = [[sample[each] for each in in_one if each in sample] for sample in samples.values()]
    is_paired = len(in_all) >= max(min(map(len, unpaired)), 1)
    values = [[sample[each] for each in in_all] for sample in samples.values()]
    values = values if is_paired else unpaired
    has_enough = min(map(len, values)) >= FEWEST_PEOPLE
    return Comparison(
        kind,
        direction,
        within,
        labels=tuple(samples),
        counts=tuple(map(len, values)),
        medians=tuple(map(median, values)) if has_enough else (),
        is_paired=is_paired,
        left_out=len(appearances) - len(in_all if is_paired else in_one),
        test=(paired_test if is_paired else unpaired_test)(values) if has_enough else None,
    )
