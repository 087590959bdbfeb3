"""Suggesting a role from a signal's own look, for channels whose names say nothing."""

from weakref import WeakKeyDictionary

import numpy as np

from cdvec.model.arrays import Floats
from cdvec.model.recording import Channel, Role
from cdvec.model.roles import named_role

PIECE_S, MOST_PIECES, SHORTEST_S = 30, 9, 10
BREATHING_HZ, BEATING_HZ = (0.07, 0.7), (0.7, 3.7)
SLOWEST_FOR_BEATS_HZ = 25
# The kurtosis of a signal's slope is 3 for noise, less for smooth waves and over 10 for an ECG.
SPIKY_KURTOSIS = 8
# Arterial pressure in mmHg has its mean, and its swing from diastole to systole, in these ranges.
MEAN_PRESSURE, PULSE_PRESSURE = (40, 160), (15, 130)

_recognised: WeakKeyDictionary[Channel, Role] = WeakKeyDictionary()


def suggested_role(channel: Channel) -> Role:
    """The role that the user, the file or the name gives, or else the one that it looks like."""
    return named_role(channel) or role_from_signal(channel)


def role_from_signal(channel: Channel) -> Role:
    """What most of a few pieces of the signal look like; "other" if they do not agree."""
    if channel not in _recognised:
        votes = [_role_of_piece(piece, channel.rate_hz) for piece in _pieces(channel)]
        winner: Role = max(votes, key=votes.count, default="other")
        _recognised[channel] = winner if 2 * votes.count(winner) > len(votes) else "other"
    return _recognised[channel]


def _pieces(channel: Channel) -> list[Floats]:
    count, rate_hz = channel.sample_count, channel.rate_hz
    if count < SHORTEST_S * rate_hz or rate_hz < 2:
        return []
    width = min(round(PIECE_S * rate_hz), count)
    starts = np.linspace(0, count - width, min(count // width, MOST_PIECES)).astype(int)
    pieces = (channel.samples[start : start + width] for start in starts)
    present = (piece[~np.isnan(piece)] for piece in pieces)
    return [piece for piece in present if len(piece) > 0.9 * width and np.ptp(piece) > 0]


def _role_of_piece(piece: Floats, rate_hz: float) -> Role:
    from scipy import signal, stats

    standard = (piece - piece.mean()) / np.ptp(piece)
    hertz, power = signal.periodogram(standard, rate_hz, window="hann", detrend="linear")

    def share(low: float, high: float) -> float:
        in_range = power[(hertz >= BREATHING_HZ[0]) & (hertz < 40)].sum()
        return float(power[(hertz >= low) & (hertz < high)].sum() / (in_range or np.inf))

    if rate_hz >= SLOWEST_FOR_BEATS_HZ and share(5, 40) > 0.03:
        band = signal.butter(2, (5, min(30, 0.45 * rate_hz)), "band", fs=rate_hz, output="sos")
        slope = np.diff(signal.sosfiltfilt(band, standard))
        is_spiky = stats.kurtosis(slope, fisher=False) > SPIKY_KURTOSIS
        if is_spiky and share(5, 40) > 0.25 * share(*BEATING_HZ) and _beats(slope**2, rate_hz):
            return "ecg"
    if share(*BREATHING_HZ) > 0.6 and _repeats(standard, rate_hz, BREATHING_HZ) > 0.1:
        return "breathing"
    if rate_hz < SLOWEST_FOR_BEATS_HZ:
        return "other"
    if not (share(*BEATING_HZ) > 0.4 and _beats(np.diff(standard), rate_hz)):
        return "other"
    swing = np.ptp(np.percentile(piece, (2, 98)))
    in_mmhg = MEAN_PRESSURE[0] < piece.mean() < MEAN_PRESSURE[1]
    return "pressure" if in_mmhg and PULSE_PRESSURE[0] < swing < PULSE_PRESSURE[1] else "pulse"


def _beats(values: Floats, rate_hz: float) -> bool:
    """Whether the signal rises high about as often as a heart beats, regularly or not."""
    from scipy import signal

    high = 0.3 * np.percentile(values, 99)
    peaks, _ = signal.find_peaks(values, height=high, distance=0.25 * rate_hz)
    return bool(0.5 < len(peaks) * rate_hz / len(values) < BEATING_HZ[1])


def _repeats(values: Floats, rate_hz: float, band_hz: tuple[float, float]) -> float:
    """The highest peak of the autocorrelation at a period within the band."""
    from scipy import signal

    values = signal.detrend(values)
    match = signal.correlate(values, values, method="fft")[len(values) - 1 :]
    match = match[round(rate_hz / band_hz[1]) : round(rate_hz / band_hz[0])] / match[0]
    return float(match[signal.find_peaks(match)[0]].max(initial=0))
