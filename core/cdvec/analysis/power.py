"""Whether there is enough data for the test to find coupling, as benchmarks/power.py measures."""

from cdvec.model import wording
from cdvec.model.presets import RAW
from cdvec.model.recipe import Recipe
from cdvec.model.result import Caution, Verdict

# Below these, the test missed known coupling more often than about one time in five.
ENOUGH_SECONDS = 300
ENOUGH_SECONDS_FOR_SHAPE = 600
ENOUGH_SEGMENTS = 2000
"""For signals other than heart and breathing, whose seconds mean nothing in particular."""
# The ends of a stretch always lose a moment, to the first and last beats for one.
SLACK = 0.97


def length_cautions(
    recipe: Recipe, segments: int, usable_seconds: float, verdict: Verdict | None = None
) -> list[Caution]:
    """Say if the data are too few. That changes the answer where nothing was found."""
    if recipe.preset == RAW.name:
        is_short = segments < SLACK * ENOUGH_SEGMENTS
        had, needed = wording.counted(segments, "segment"), f"{ENOUGH_SEGMENTS}"
    else:
        # A link with the shape is harder to find, which matters only where none was found.
        is_shape_missed = verdict == "none" and not recipe.uses_beats
        enough_s = ENOUGH_SECONDS_FOR_SHAPE if is_shape_missed else ENOUGH_SECONDS
        is_short = usable_seconds < SLACK * enough_s
        had = f"{wording.duration(usable_seconds)} of usable data"
        needed = wording.duration(enough_s)
    if not is_short or not recipe.surrogates:
        return []
    text = (
        f"Too short for a reliable answer: with only {had}, the test often misses coupling that "
        f"is there. Use at least {needed}, and twice that if you can."
    )
    return [Caution("too_short", text, "headline" if verdict == "none" else "check")]
