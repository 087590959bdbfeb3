"""The links among heart period, breathing and pressure, each tested with the third allowed for."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from operator import attrgetter

from cdvec.method.engines.base import Engine
from cdvec.method.measuring import measure
from cdvec.method.verdict import FEWEST_SHIFTS
from cdvec.model import sentences
from cdvec.model.errors import CdvecError
from cdvec.model.marks import BeatEdits
from cdvec.model.presets import HEART_PERIOD, WAVEFORM
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Channel, Recording, Role
from cdvec.model.result import DIRECTIONS, Caution, Link, Result, Triangle
from cdvec.model.roles import first_with_role, role_of
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.pair import Pair, find_channel, settled_channels
from cdvec.signals.plan import Plan, make_plan
from cdvec.signals.prepare import prepare
from cdvec.signals.third import choose_third

NAMES = (sentences.BREATHING, sentences.RHYTHM, sentences.SYSTOLIC)
_CORNER_ROLES: tuple[tuple[Role, ...], ...] = (
    ("ecg", "intervals", "pulse"),
    ("pressure",),
    ("breathing",),
)
_COMMON_DRIVER = (
    "Systolic pressure and the heart's rhythm are linked, but breathing alone could give this "
    "link: none was found once it was allowed for."
)
_TOO_ALIKE = (
    "The three signals are too alike for the test to tell which links are direct, so the triangle "
    "takes only the weakest to be explained. A longer recording may settle it."
)
_strength = attrgetter("strength")


def triangle_channels(recording: Recording, plan: Plan) -> list[Channel]:
    """The heart, pressure and breathing channels, or none if this analysis draws no triangle."""
    inputs = plan.inputs
    is_suited = plan.preset.name in (WAVEFORM.name, HEART_PERIOD.name)
    if not is_suited or inputs.settings.surrogates < FEWEST_SHIFTS:
        return []
    channels, pair = settled_channels(recording, inputs), [plan.pair.x, plan.pair.y]
    chosen = [*pair, *([find_channel(channels, inputs.given)] if inputs.given else [])]
    corners = []
    for roles in _CORNER_ROLES:
        candidates = [each for each in chosen if role_of(each) in roles]
        candidates += filter(None, (first_with_role(channels, role) for role in roles))
        corners += candidates[:1]
    return corners if len(corners) == 3 and set(pair) < set(corners) else []


def with_triangle(
    result: Result, recording: Recording, plan: Plan, engine: Engine, progress: Progress = SILENT
) -> Result:
    """The result with its triangle, if the recording has all three signals."""
    corners = triangle_channels(recording, plan)
    if not corners:
        return result
    try:
        links = [
            link
            for index, side in enumerate(_sides(recording, plan, corners, progress.part(0, 0.1)))
            for link in _links(side, engine, progress.part(0.1, 1).step(index, 3))
        ]
    except CdvecError as error:
        text = f"Heart, breathing and pressure could not be tested together. {error}"
        return replace(result, cautions=(*result.cautions, Caution("no_triangle", text)))
    cautions = list(result.cautions)
    explained = sorted((each for each in links if each.kind == "explained"), key=_strength)
    if len(explained) > 1:
        # Links cannot all explain each other, and one that goes by way of another is the weaker.
        links = [replace(each, kind="direct") if each in explained[1:] else each for each in links]
        cautions.append(Caution("too_alike", _TOO_ALIKE, "check"))
    pair = {result.names.x, result.names.y}
    is_explained = bool(explained) and pair == {explained[0].driver, explained[0].driven}
    if is_explained and sentences.BREATHING not in pair and result.verdict != "none":
        cautions.append(Caution("common_driver", _COMMON_DRIVER, "headline"))
    return replace(result, triangle=Triangle(NAMES, tuple(links)), cautions=tuple(cautions))


def _sides(
    recording: Recording, plan: Plan, corners: list[Channel], progress: Progress
) -> Iterator[Plan]:
    """A plan for each pair. All three share one set of beats and of usable segments."""
    heart, pressure, breathing = corners
    inputs = replace(
        plan.inputs,
        x=heart.name,
        y=pressure.name,
        given=breathing.name,
        settings=plan.inputs.settings.for_preset(HEART_PERIOD.name),
        # Corrections belong to the channel on which they were made.
        beat_edits=plan.inputs.beat_edits if plan.pair.heart is heart else BeatEdits(),
    )
    shared = make_plan(recording, inputs, progress)
    for x, y in combinations(corners, 2):
        (given,) = (each for each in corners if each not in (x, y))
        own = replace(inputs, x=x.name, y=y.name, given=given.name)
        third = choose_third(recording, own, Pair(x, y), shared.preset, shared.rhythm)
        third = third and replace(third, rhythm=shared.rhythm)
        yield replace(shared, inputs=own, pair=Pair(x, y), third=third)


def _links(plan: Plan, engine: Engine, progress: Progress) -> list[Link]:
    """One side of the triangle: up to two arrows, or one line that has no direction."""
    recipe, _ = fit_recipe(plan)
    prepared = prepare(plan, progress.part(0, 0.1))
    found = measure(prepared, recipe, engine, progress=progress.part(0.1, 1)).directions
    names = plan.names
    ends = dict(zip(DIRECTIONS, [(names.y, names.x), (names.x, names.y)], strict=True))
    direct, explained = [], []
    for key, each in found.items():
        if each.strength is None or each.p is None:
            continue
        link = Link(*ends[key], "direct", each.strength, each.p, each.reason == "accepted")
        if each.reason in ("accepted", "undirected", "synchronised"):
            direct.append(link)
        # Against the favoured direction, what the third signal explains was only an echo.
        elif each.reason == "third" and recipe.favoured in (None, key):
            explained.append(replace(link, kind="explained", is_directed=bool(recipe.favoured)))
    links = sorted(direct or explained, key=_strength, reverse=True)
    return links if all(link.is_directed for link in links) else links[:1]
