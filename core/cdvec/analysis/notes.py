"""Notes on how the recording and the user's choices were understood."""

from collections.abc import Iterator

from cdvec.model import wording
from cdvec.model.presets import RAW
from cdvec.model.recording import Channel, Recording
from cdvec.model.result import Caution
from cdvec.model.roles import ROLE_NOUNS, label_of, named_role, role_of
from cdvec.signals.pair import Pair, choose_pair
from cdvec.signals.plan import Plan
from cdvec.signals.recognition import suggested_role


def notes_on_data(recording: Recording, plan: Plan) -> Iterator[Caution]:
    yield from (Caution("file", text, "check") for text in recording.warnings)
    if recording.alignment:
        yield Caution("alignment", recording.alignment)
    yield from notes_on_roles(recording, plan)
    if missing := plan.excluded_seconds.get("missing"):
        yield Caution("missing", f"{wording.duration(missing)} of missing data were left out.")
    asked_s, grid, pair = plan.inputs.settings.duration_s, plan.grid, plan.pair
    if asked_s is not None and asked_s > grid.duration_s + 2 / grid.rate_hz:
        yield Caution(
            "short_stretch",
            f"The signals cover only {wording.duration(grid.duration_s)} of the "
            f"{wording.duration(asked_s)} that were asked for.",
        )
    marked = plan.inputs.marked
    first, last = min(pair.x.start_s, pair.y.start_s), max(pair.x.end_s, pair.y.end_s)
    if outside := int(((marked[:, 1] <= first) | (marked[:, 0] >= last)).sum()):
        yield Caution(
            "marks_outside",
            f"{wording.counted(outside, 'mark lies', 'marks lie')} outside the recording, which "
            f"ends at {last:g} s. Check that the marks' times are in seconds.",
            "check",
        )


def notes_on_roles(recording: Recording, plan: Plan) -> list[Caution]:
    """Say wherever something other than the user's word decided what a channel is."""
    chosen = choose_pair(recording, plan.inputs)
    if plan.preset.name == RAW.name:
        texts = [] if plan.inputs.settings.preset else [_better_preset(chosen)]
    else:
        texts = [_names_against_choice(plan, chosen), _taken_from_signals(plan.pair, chosen)]
    return [Caution("roles", text, "check") for text in texts if text]


def _better_preset(chosen: Pair) -> str:
    likely = Pair(*(each.settled(suggested_role(each)) for each in (chosen.x, chosen.y)))
    if not likely.suits_heart_period:
        return ""
    looks = " and ".join(
        f"“{label_of(each)}” like {ROLE_NOUNS[role_of(each)]}" for each in (likely.x, likely.y)
    )
    return (
        f"The raw preset applies, which compares the signals as they are. But "
        f"{looks.replace('” like', '” looks like', 1)}. If so, set their roles "
        f"({_role_flags(likely.x, likely.y)} on the command line) to use the "
        f"{likely.preset(None).name} preset."
    )


def _names_against_choice(plan: Plan, chosen: Pair) -> str:
    """x stands for the heart and y for breathing, but names can turn that round."""
    is_asked = plan.inputs.x is not None or plan.inputs.y is not None
    by_name = [each for each in (chosen.x, chosen.y) if each.role is None and named_role(each)]
    if not (is_asked and by_name and chosen.heart is chosen.y):
        return ""
    x, y = chosen.x, chosen.y
    return (
        f"Going by their names, y (“{label_of(y)}”) was treated as the heart, and not x "
        f"(“{label_of(x)}”). If the names are wrong, set the roles "
        f"({_role_flags(x.settled('ecg'), y.settled('breathing'))} on the command line)."
    )


def _taken_from_signals(used: Pair, chosen: Pair) -> str:
    taken = [
        f"“{label_of(channel)}” was taken for {ROLE_NOUNS[role_of(channel)]}"
        for channel, before in ((used.x, chosen.x), (used.y, chosen.y))
        if role_of(channel) != role_of(before)
    ]
    if not taken:
        return ""
    return (
        f"From the look of the signal, {' and '.join(taken)}. If that is wrong, set the role "
        "(--role on the command line)."
    )


def _role_flags(*channels: Channel) -> str:
    return " ".join(f'--role "{channel.name}={role_of(channel)}"' for channel in channels)
