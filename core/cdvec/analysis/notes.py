"""Notes on how the recording and the user's choices were understood."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from cdvec.analysis.implied_rates import notes_on_typed_rates
from cdvec.model import spans, wording
from cdvec.model.arrays import Floats
from cdvec.model.presets import RAW
from cdvec.model.recording import ARRAYS, Channel, Recording, Role
from cdvec.model.result import Caution, Rank
from cdvec.model.roles import GUESSED_ROLES, ROLE_NOUNS, label_of, named_role, role_of
from cdvec.signals.missing import left_out, long_gaps
from cdvec.signals.pair import Pair, choose_pair, settled_channels
from cdvec.signals.plan import Plan
from cdvec.signals.recognition import role_from_signal, suggested_role
from cdvec.signals.shortfall import HEART_RATES

if TYPE_CHECKING:
    from cdvec.signals.rhythm import Rhythm

# From these shares of rejected intervals, the loss is worth checking, and then changes the answer.
MANY_REJECTED, MOST_REJECTED = 0.1, 0.5


def notes_on_data(recording: Recording, plan: Plan) -> Iterator[Caution]:
    yield from _notes_on_reading(recording, plan)
    if recording.alignment:
        yield Caution("alignment", recording.alignment)
    yield from notes_on_typed_rates((plan.pair.x, plan.pair.y))
    if recording.format == ARRAYS:
        yield from _doubts_on_rates(plan.pair)
    yield from notes_on_roles(recording, plan)
    for channel in (plan.pair.x, plan.pair.y):
        yield from _note_on_bridges(
            channel, left_out(channel, plan.preset), plan.grid.start_s, plan.grid.end_s
        )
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
        better = "" if plan.inputs.settings.preset else _better_preset(chosen)
        return [Caution("roles", better, "headline")] if better else []
    if crossed := _crossed_cables(chosen):
        return [Caution("crossed", crossed, "headline")]
    texts = [_names_against_choice(plan, chosen), _taken_from_signals(plan.pair, chosen)]
    texts.append(_pulse_as_ecg(plan.pair.heart) if plan.preset.uses_beats else "")
    return [Caution("roles", text, "check") for text in texts if text]


def notes_on_beats(heart: Channel, rhythm: "Rhythm") -> Iterator[Caution]:
    """Say what was bridged and what was lost in finding a channel's beats."""
    yield from _note_on_bridges(heart, long_gaps(heart), rhythm.start_s, rhythm.end_s)
    yield from lost_beats(rhythm)


def lost_beats(rhythm: "Rhythm") -> Iterator[Caution]:
    if len(rhythm.too_fast):
        text = (
            f"For {wording.duration(spans.total(rhythm.too_fast))} the heart is too fast for the "
            f"beat detector, which follows {HEART_RATES}. That time was left out."
        )
        yield Caution("too_fast", text, "check", float(rhythm.too_fast[0, 0]))
    rejected = (rhythm.unbroken & ~rhythm.plausible).sum() / max(rhythm.unbroken.sum(), 1)
    if rejected > MANY_REJECTED:
        text = (
            f"The heart's rhythm is irregular: {100 * rejected:.0f} % of the intervals look "
            "ectopic, missed or extra, and were left out of it. The rest may not be typical. "
            "Look at the doubtful beats, and mark the stretches that are noise."
        )
        rank: Rank = "headline" if rejected > MOST_REJECTED else "check"
        yield Caution("ectopic", text, rank, float(rhythm.doubtful_s[0]))


def _notes_on_reading(recording: Recording, plan: Plan) -> Iterator[Caution]:
    """The reader's warnings, less that on guessed roles once the user has set those roles."""
    is_guessed = any(
        each.role in ("pressure", "breathing") and each.per_beat and not each.is_role_chosen
        for each in settled_channels(recording, plan.inputs)
    )
    for text in recording.warnings:
        if is_guessed or GUESSED_ROLES not in text:
            yield Caution("file", text, "check")


def _doubts_on_rates(pair: Pair) -> list[Caution]:
    """A program's rates can be mistyped too, but it need not hear of those that look right."""
    typed = (replace(each, is_rate_typed=True) for each in (pair.x, pair.y) if named_role(each))
    return [note for note in notes_on_typed_rates(typed) if note.code == "doubtful_rate"]


def _note_on_bridges(
    channel: Channel, unbridged: Floats, start_s: float, end_s: float
) -> Iterator[Caution]:
    gaps = channel.missing_spans
    gaps = gaps[~np.isin(gaps[:, 0], unbridged[:, 0])]
    gaps = gaps[(gaps[:, 1] > start_s) & (gaps[:, 0] < end_s)]
    if len(gaps):
        text = (
            f"“{label_of(channel)}” has {wording.counted(len(gaps), 'gap')} of at most "
            f"{1000 * np.diff(gaps).max():.3g} ms, too short to hide a beat or a breath. "
            f"{'It was' if len(gaps) == 1 else 'They were'} bridged and used."
        )
        yield Caution("bridged", text, "note", float(gaps[0, 0]))


def _crossed_cables(chosen: Pair) -> str:
    """Warn if the channel named as the ECG looks like breathing, and the other like an ECG."""
    heart, partner = chosen.heart, chosen.partner
    if not chosen.is_ecg_and_breathing or heart.is_role_chosen or partner.is_role_chosen:
        return ""
    if role_from_signal(partner) != "ecg" or role_from_signal(heart) == "ecg":
        return ""
    return (
        f"The cables look crossed. Going by their names, “{label_of(heart)}” was treated as the "
        f"heart and “{label_of(partner)}” as breathing, but it is “{label_of(partner)}” that looks "
        "like an ECG. If so, these numbers are wrong: set the roles "
        f"({_role_flags(partner.settled('ecg'), heart.settled('breathing'))} on the command line)."
    )


def _better_preset(chosen: Pair) -> str:
    # Two channels share a role when only one of two crossed cables was put right.
    role = _role_by_look if role_of(chosen.x) == role_of(chosen.y) else suggested_role
    likely = Pair(*(each.settled(role(each)) for each in (chosen.x, chosen.y)))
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


def _role_by_look(channel: Channel) -> Role:
    return role_of(channel) if channel.is_role_chosen else role_from_signal(channel)


def _names_against_choice(plan: Plan, chosen: Pair) -> str:
    """Say so if names made y the heart, although the user chose x for it."""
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


def _pulse_as_ecg(heart: Channel) -> str:
    if role_of(heart) != "ecg" or role_from_signal(heart) != "pulse":
        return ""
    return (
        f"“{label_of(heart)}” was searched as an ECG, but looks more like a pulse wave. If it is "
        f"one, set its role ({_role_flags(heart.settled('pulse'))} on the command line)."
    )


def _role_flags(*channels: Channel) -> str:
    return " ".join(f'--role "{channel.name}={role_of(channel)}"' for channel in channels)
