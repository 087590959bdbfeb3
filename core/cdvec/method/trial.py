"""The tests that a direction must pass, in order: against chance, a third signal and the echo."""

from collections.abc import Mapping

from cdvec.method import verdict
from cdvec.method.chance import corrected, p_value, widened
from cdvec.method.engines.base import Engine, Segments
from cdvec.method.prepared import Prepared
from cdvec.method.regression import Predictor
from cdvec.method.surrogates import Surrogates
from cdvec.model.arrays import Floats, Ints
from cdvec.model.progress import Progress
from cdvec.model.recipe import Recipe
from cdvec.model.result import DIRECTIONS, OPPOSITE, Coupling, Reason


class Trial:
    """Both directions on their way through the tests. Each is accepted until it fails one."""

    def __init__(
        self,
        coupling: Coupling,
        prepared: Prepared,
        segments: Segments,
        shifts: Ints,
        recipe: Recipe,
        engine: Engine,
        progress: Progress,
    ) -> None:
        self._directions, self._prepared, self._recipe = coupling.directions, prepared, recipe
        self._limits = recipe.thresholds
        places = (segments.starts - segments.starts[0]) // recipe.decimation
        # Turning x back is turning y on, so both directions see the same surrogate pairs.
        x, y, back = segments.x, segments.y, -shifts % len(segments)
        self._surrogates = {
            "y_to_x": Surrogates(y, x, places, shifts, recipe, engine, progress.step(0, 2)),
            "x_to_y": Surrogates(x, y, places, back, recipe, engine, progress.step(1, 2)),
        }
        self.reasons: dict[str, Reason] = dict.fromkeys(DIRECTIONS, "accepted")
        self.deciding: dict[str, Floats] = {}
        """The statistics behind each direction's p."""
        self._excess: dict[str, float] = {}
        """How far each direction's statistic lies above the mean of its shifts."""

    def against_chance(self, progress: Progress) -> None:
        statistics = {
            key: widened(
                self._surrogates[key].shifted(progress.step(index, 2)), self._limits.widening
            )
            for index, key in enumerate(DIRECTIONS)
        }
        self._excess = {key: each[0] - each[1:].mean() for key, each in statistics.items()}
        self._judge(
            corrected(statistics, self._limits), "regular" if self._is_regular else "chance"
        )

    def against_third(self, progress: Progress) -> None:
        """Ask whether any link remains, which either direction may show.

        If the third signal is an effect of the driver, it rebuilds so much of the driver that
        only the opposite direction has the power to.
        """
        if self._prepared.given is None or not self._standing:
            return
        own = {key: self._surrogates[key].own_part(self._third(key)) for key in DIRECTIONS}
        statistics, limits = {}, self._limits
        for index, key in enumerate(DIRECTIONS):
            surrogates, step = self._surrogates[key], progress.step(index, 2)
            if self._recipe.favoured:
                # Beside one of breathing's effects little of the other is left, and that counts.
                found = surrogates.of_own_part(own[key], step)
            else:
                found = surrogates.of_own_part(own[key], step, driven=own[OPPOSITE[key]])
                found *= surrogates.share_of(own[key])
            statistics[key] = widened(found, limits.third_widening, limits.least_third_spread)
        clearest = min(corrected(statistics, self._limits).values(), key=p_value)
        self._judge(dict.fromkeys(self._standing, clearest), "third")

    def against_echo(self, progress: Progress) -> None:
        """Decide which of the dependences that were found are directions of driving."""
        favoured, tests_echo = self._recipe.favoured, self._recipe.tests_echo
        if tests_echo and favoured:
            self._against_breathing(favoured, progress)
        overruled = {}
        if len(self._standing) == 2:
            overruled = verdict.overruled(self._directions, self._recipe)
            self.reasons.update(overruled)
        if tests_echo and not favoured and not overruled:
            self._against_both_echoes(progress)
        if not self._recipe.is_noisy:
            for key in self._standing:
                if self._directions[key].c <= 0:
                    self.reasons[key] = "no_dip"

    def _against_breathing(self, favoured: str, progress: Progress) -> None:
        """Hold the direction into breathing to the higher standard."""
        suspect = OPPOSITE[favoured]
        # The square also fits a heart that deepens breaths. Where that direction is much the
        # stronger, this is likelier than an echo that outgrows its source.
        with_square = self._excess[suspect] <= self._limits.most_echo * self._excess[favoured]
        if suspect in self._standing:
            self._judge({suspect: self._echo(suspect, progress, with_square=with_square)}, "echo")
        if suspect in self._standing and self._prepared.has_pulse:
            self.reasons[suspect] = "pulse"
        if suspect in self._standing and self._is_regular:
            self.reasons[suspect] = "paced"

    def _against_both_echoes(self, progress: Progress) -> None:
        """With no reason to favour one direction, either may be the other's echo."""
        echoes = {
            key: self._echo(key, progress.step(index, 2))
            for index, key in enumerate(self._standing)
        }
        if any(p_value(each) <= self._limits.significance_level for each in echoes.values()):
            self._judge(echoes, "echo")
        elif echoes:
            clearest = min((self.deciding[key] for key in echoes), key=p_value)
            self.deciding = dict.fromkeys(DIRECTIONS, clearest)
            self.reasons = dict.fromkeys(DIRECTIONS, "undirected")

    @property
    def _is_regular(self) -> bool:
        drivers = [self._recipe.favoured] if self._recipe.favoured else DIRECTIONS
        regularity = max(self._surrogates[key].regularity for key in drivers)
        return regularity > self._limits.most_regularity

    @property
    def _standing(self) -> list[str]:
        return [key for key, reason in self.reasons.items() if reason == "accepted"]

    def _third(self, key: str) -> list[Predictor]:
        given, starts = self._prepared.given, self._prepared.starts
        # In a chain the third signal follows the driver, so its future counts as well. No chain
        # is expected to end in breathing.
        ahead = 0 if self._recipe.favoured == OPPOSITE[key] else self._recipe.segment_length
        return [] if given is None else [Predictor(given, starts, ahead)]

    def _echo(self, key: str, progress: Progress, *, with_square: bool = True) -> Floats:
        # The heart can answer the drive to breathe a moment before the chest moves.
        ahead = self._recipe.segment_length // 4 if self._recipe.favoured else 0
        driven = Predictor(*self._prepared.driven(key), ahead, with_square)
        surrogates = self._surrogates[key]
        own = surrogates.own_part([driven, *self._third(key)])
        found = surrogates.of_own_part(own, progress) * surrogates.share_of(own)
        limits = self._limits
        is_lone = self._recipe.favoured is not None and self.reasons[OPPOSITE[key]] != "accepted"
        widening = limits.lone_widening if is_lone else limits.widening
        return widened(found, widening, limits.least_echo_spread)

    def _judge(self, statistics: Mapping[str, Floats], failure: Reason) -> None:
        for key, each in statistics.items():
            if key not in self.deciding or p_value(each) >= p_value(self.deciding[key]):
                self.deciding[key] = each
            if p_value(each) > self._limits.significance_level:
                self.reasons[key] = failure
