"""Choosing the test that fits who is in which sample, and saying what it found."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import combinations
from statistics import median
from typing import Literal

from cdvec.method.verdict import SIGNIFICANCE_LEVEL
from cdvec.model import wording
from cdvec.model.wording import shortened
from cdvec.study.cohort.rank_tests import RankTest, holm, paired_test, unpaired_test
from cdvec.study.cohort.variables import Variable

Contrast = Literal["control", "groups", "periods"]
Samples = Mapping[str, Mapping[str, float]]
"""Each person's value, by the sample's label."""

OWN, CONTROL = "own", "control"
FEWEST_PEOPLE = 2
LONGEST_IN_A_CELL = 16
MOST_TESTED_IN_PAIRS = 12


@dataclass(frozen=True)
class Comparison:
    """One test. Its words, numbers and effect's sign all follow the order of `labels`."""

    kind: Contrast
    variable: Variable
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
    agreeing: int | None = None
    """In a paired test of two samples, how many people differ in the effect's direction."""
    is_adjusted: bool = False
    """Whether p is Holm-adjusted for the other pairs of the same samples."""
    in_periods: bool = False
    """Whether its values are those of periods, rather than of whole recordings."""
    may_be_echo: bool = False
    """Whether the opposite link, which lifts this direction's index too, may explain it all."""

    @property
    def title(self) -> str:
        joined = (" against " if len(self.labels) == 2 else ", ").join(
            shortened(label, LONGEST_IN_A_CELL) for label in self.labels
        )
        joined = "Own against control" if self.kind == "control" else joined
        return f"{joined} ({self.within})" if self.within else joined

    @property
    def can_tell(self) -> bool:
        """Whether there are enough people for any difference to be significant."""
        return self.test is not None and self.test.least_p <= SIGNIFICANCE_LEVEL

    @property
    def differs(self) -> bool:
        return self.test is not None and self.test.p <= SIGNIFICANCE_LEVEL

    @property
    def outcome(self) -> str:
        """The finding in a few words, for a table's cell."""
        if self.test is None or not self.can_tell:
            return "Too few people"
        if not self.differs:
            return "No difference found"
        doubt = "May be an echo: " if self.may_be_echo else ""
        if len(self.labels) > 2:
            found = "they differ"
        elif self.kind == "control":
            found = "above the control" if self.test.effect > 0 else "below the control"
        else:
            found = f"higher in {self._names[0 if self.test.effect > 0 else 1]}"
        return _capitalised(doubt + found)

    @property
    def finding(self) -> str:
        """The finding as a sentence that can stand alone."""
        noun, names = self.variable.noun, self._names
        where = f" in “{self.within}”" if self.within else ""
        between = f"the {self.kind}" if len(names) > 2 else " and ".join(names)
        between = "own and control" if self.kind == "control" else between
        if self.test is None or not self.can_tell:
            return f"There are too few people{where} to tell whether {between} differ in {noun}."
        if not self.differs:
            return f"No difference in {noun} was found between {between}{where}."
        subject = f"In “{self.within}”, {noun}" if self.within else _capitalised(noun)
        doubt = ", but that may only echo the opposite link" if self.may_be_echo else ""
        if len(names) > 2:
            return f"{subject} differs between {between}{doubt}."
        way = "higher" if self.test.effect > 0 else "lower"
        if self.kind == "control":
            return f"{subject} is {way} than in the control{doubt}."
        return f"{subject} is {way} in {names[0]} than in {names[1]}{doubt}."

    @property
    def medians_text(self) -> str:
        """Each median beside its sample's name and size."""
        texts = map(self.variable.text, self.medians)
        return "; ".join(
            f"{shortened(label, LONGEST_IN_A_CELL)} {text} (n = {count})"
            for label, text, count in zip(self.labels, texts, self.counts, strict=False)
        )

    @property
    def people_text(self) -> str:
        counts = zip(self.counts, self._names, strict=True)
        text = ", ".join(f"n = {count} in {name}" for count, name in counts)
        text = f"n = {self.counts[0]}, paired" if self.is_paired else text
        if self.left_out:
            cause = "not in every sample" if self.is_paired else "in several samples"
            text += f", without {self.left_out} {cause}"
        return text

    @property
    def p_text(self) -> str:
        if self.test is None:
            return ""
        p = wording.p_value(self.test.p)
        return f"{'Holm-adjusted ' * self.is_adjusted}p {p if p.startswith('<') else f'= {p}'}"

    @property
    def p_label(self) -> str:
        """What a plot writes over the two samples."""
        return self.p_text.replace("-adjusted", "")

    @property
    def effect_text(self) -> str:
        if self.test is None:
            return ""
        effect = f"{round(self.test.effect, 2) + 0.0:.2f}".replace("-", "−")
        return f"{self.test.effect_name} = {effect}"

    @property
    def figures(self) -> str:
        """What a paper would put in brackets after the finding."""
        if self.test is None:
            return self.people_text
        pairs = zip(map(self.variable.text, self.medians), self._names, strict=True)
        medians = ", ".join(f"{value} in {name}" for value, name in pairs)
        pieces = [f"Median {self.variable.noun} {medians}", self.people_text]
        if self.differs and self.agreeing is not None:
            pieces.append(f"the same way in {self.agreeing} of {self.counts[0]} people")
        return "; ".join([*pieces, f"{self.test.name}, {self.p_text}", self.effect_text])

    @property
    def _names(self) -> list[str]:
        if self.kind == "control":
            return ["own pairs", "the control"]
        return [f"“{shortened(label)}”" for label in self.labels]


def compare(kind: Contrast, variable: Variable, within: str, samples: Samples) -> list[Comparison]:
    """Test the samples against each other: all together, and each pair on its own people."""
    testable = {label: each for label, each in samples.items() if len(each) >= FEWEST_PEOPLE}
    samples = testable if len(testable) >= 2 else samples
    if len(samples) < 2:
        return []
    overall = _compared(kind, variable, within, samples)
    if samples is not testable or not 2 < len(samples) <= MOST_TESTED_IN_PAIRS:
        return [overall]
    pairs = [
        _compared(kind, variable, within, dict(pair)) for pair in combinations(samples.items(), 2)
    ]
    # A test of the few people who are in every sample would misrepresent the rest.
    speaks_for_most = overall.left_out <= max(overall.counts)
    return [*([overall] if speaks_for_most else []), *_adjusted(pairs)]


def _adjusted(pairs: list[Comparison]) -> list[Comparison]:
    """Holm-adjust the pairs. One with too few people to be significant costs the others nothing."""
    tests = {at: pair.test for at, pair in enumerate(pairs) if pair.test and pair.can_tell}
    if len(tests) < 2:
        return pairs
    adjusted, p_values = list(pairs), [test.p for test in tests.values()]
    for place, (at, test) in enumerate(tests.items()):
        at_best = [*p_values[:place], test.least_p, *p_values[place + 1 :]]
        changed = replace(test, p=holm(p_values)[place], least_p=holm(at_best)[place])
        adjusted[at] = replace(pairs[at], test=changed, is_adjusted=True)
    return adjusted


def _compared(kind: Contrast, variable: Variable, within: str, samples: Samples) -> Comparison:
    """Test paired on the people who are in every sample, or unpaired on those in only one."""
    appearances = Counter(person for sample in samples.values() for person in sample)
    in_all = [person for person, count in appearances.items() if count == len(samples)]
    in_one = [person for person, count in appearances.items() if count == 1]
    unpaired = [[sample[each] for each in in_one if each in sample] for sample in samples.values()]
    fewest_unpaired = min(map(len, unpaired))
    pairs_needed = min(fewest_unpaired, FEWEST_PEOPLE) if kind == "periods" else fewest_unpaired
    is_paired = len(in_all) >= max(pairs_needed, 1)
    values = [[sample[each] for each in in_all] for sample in samples.values()]
    values = values if is_paired else unpaired
    test, agreeing = None, None
    if min(map(len, values)) >= FEWEST_PEOPLE:
        test = (paired_test if is_paired else unpaired_test)(values)
        if is_paired and len(values) == 2:
            agreeing = sum(
                (one - other) * test.effect > 0 for one, other in zip(*values, strict=True)
            )
    return Comparison(
        kind,
        variable,
        within,
        labels=tuple(samples),
        counts=tuple(map(len, values)),
        medians=tuple(map(median, values)) if test else (),
        is_paired=is_paired,
        left_out=len(appearances) - len(in_all if is_paired else in_one),
        test=test,
        agreeing=agreeing,
    )


def _capitalised(text: str) -> str:
    return text if text == "c" else text[0].upper() + text[1:]
