"""Finding the variables that hold one value for each heartbeat."""

from cdvec.io.formats import beats
from cdvec.io.formats.variables.signals import StoredSignal
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording
from cdvec.model.roles import names_beat_times, names_intervals

_MOST_VALUES = 600_000
"""Finding out means loading them, so larger matrices are taken for sampled signals."""


def take_beats(
    signals: list[StoredSignal], given_hz: float | None, progress: Progress
) -> tuple[Recording | None, list[StoredSignal]]:
    """The beat-by-beat variables as a recording, if there are any, and the other signals."""
    longest = max(signal.array.length for signal in signals)
    named = (s for s in signals if names_intervals(s.name) or names_beat_times(s.name))
    first = next(named, None)
    length = first.array.length if first else longest
    group = [signal for signal in signals if signal.array.length == length]
    others = [signal for signal in signals if signal.array.length != length]
    if length * len(group) > _MOST_VALUES or (others and first is None):
        return None, signals
    rate_hz, clock = (first or group[0]).rate_hz or given_hz, None
    if length < longest / 2 and first and names_intervals(first.name):
        rate_hz = None  # The rate belongs to the long signals.
    if axis := (first or group[0]).axis:
        unit = {1.0: "s", 1e-3: "ms", 60.0: "min"}.get(axis.unit_s or 0, "")
        clock = beats.BeatColumn(axis.label, unit, axis.array.line(axis.index, progress))
    recording = beats.read_beats(_series(group, progress), clock, rate_hz)
    return recording, others if recording else signals


def doubt_about_rate(signals: list[StoredSignal], progress: Progress) -> tuple[str, ...]:
    lengths = {signal.array.length for signal in signals}
    is_timed = any(signal.rate_hz or signal.axis for signal in signals)
    if is_timed or len(lengths) > 1 or lengths.pop() * len(signals) > _MOST_VALUES:
        return ()
    return beats.doubt_about_rate(_series(signals, progress))


def _series(signals: list[StoredSignal], progress: Progress) -> list[beats.BeatColumn]:
    quiet = Progress(is_cancelled=progress.is_cancelled)
    return [beats.BeatColumn(s.name, s.unit, s.array.line(s.index, quiet)) for s in signals]
