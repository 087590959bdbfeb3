"""Suggesting a role from a signal's own look, for channels whose names say nothing."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from cdvec.model.arrays import Floats
from cdvec.model.recording import Channel, Role
from cdvec.model.roles import named_role, role_of

HEART_ROLES: tuple[Role, ...] = ("ecg", "intervals", "pulse", "pressure")
"""The roles that give beats, best first."""
PIECE_S, MOST_PIECES, SHORTEST_S = 30, 9, 10
BREATHING_HZ, BEATING_HZ, QRS_HZ = (0.07, 0.7), (0.7, 3.7), (5, 40)
SLOWEST_FOR_BEATS_HZ = 20
# The kurtosis of a signal's slope is 3 for noise, less for smooth waves and over 7 for an ECG.
SPIKY_KURTOSIS = 7
# Breathing has this share of a breathing trace's power. From the second share it is breathing
# even if QRS complexes show too, as they do in impedance leads.
BREATHING_SHARE, SURELY_BREATHING_SHARE = 0.7, 0.8
# As shares of the power at the heart rate: an ECG has the first in its complexes, and a pulse
# has the second in its harmonics, which quick breathing lacks.
QRS_SHARE, HARMONIC_SHARE = 0.2, 0.03
# A pulse's steepest rise and fall differ by this factor. A wide QRS complex's do not.
LOPSIDED = 1.5
# Autocorrelations: breathing reaches the first after a breath, and a steady pulse the second.
REPEATING, STEADY = 0.2, 0.5
PRESSURE_UNITS = ("mmhg", "mm hg", "kpa")

_recognised: WeakKeyDictionary[Channel, Role] = WeakKeyDictionary()


def suggested_role(channel: Channel) -> Role:
    """The role that the user, the file or the name gives, or else the one that it looks like."""
    return named_role(channel) or role_from_signal(channel)


def as_heart(channel: Channel) -> Channel:
    """The channel with the role that says how to find its beats.

    The name “Heart”, and the unit mV, suggest an ECG but are given to pulse waves too. For these
    the signal's look decides.
    """
    role = role_of(channel)
    if channel.per_beat is not None:
        return channel.settled("intervals") if role == "ecg" else channel
    if channel.role is None and role in ("ecg", "other"):
        looks = role_from_signal(channel)
        if looks in HEART_ROLES and (role == "other" or (looks == "pulse" and _is_vague(channel))):
            return channel.settled(looks)
    return channel


def _is_vague(channel: Channel) -> bool:
    is_named = named_role(replace(channel, unit="")) is not None
    return not is_named or channel.name.casefold().startswith(("heart", "herz"))


def role_from_signal(channel: Channel) -> Role:
    """What most of a few pieces of the signal look like; "other" if they do not agree."""
    if channel not in _recognised:
        votes = [_role_of_piece(piece, channel.rate_hz) for piece in _pieces(channel)]
        winner: Role = max(votes, key=votes.count, default="other")
        if 2 * votes.count(winner) <= len(votes):
            winner = "other"
        is_pressure = winner == "pulse" and channel.unit.strip().casefold() in PRESSURE_UNITS
        _recognised[channel] = "pressure" if is_pressure else winner
    return _recognised[channel]


def _pieces(channel: Channel) -> list[Floats]:
    count, rate_hz = channel.sample_count, channel.rate_hz
    if count < SHORTEST_S * rate_hz or rate_hz < 2 or channel.per_beat is not None:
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

    breathing, beating, sharp = (share(*band) for band in (BREATHING_HZ, BEATING_HZ, QRS_HZ))
    shows_beats = rate_hz >= SLOWEST_FOR_BEATS_HZ
    if shows_beats and breathing < SURELY_BREATHING_SHARE and sharp > QRS_SHARE * beating:
        slope = _slope(standard, rate_hz, (5, 30))
        if stats.kurtosis(slope, fisher=False) > SPIKY_KURTOSIS and _beats(slope**2, rate_hz):
            return "ecg"
    if breathing > BREATHING_SHARE and _repeats(standard, rate_hz, BREATHING_HZ) > REPEATING:
        return "breathing"
    if not shows_beats or beating < 0.6 * (1 - breathing) or beating == 0:
        return "other"
    in_band = (hertz >= BEATING_HZ[0]) & (hertz < BEATING_HZ[1])
    # The lowest strong line is the heart rate; a harmonic can be the strongest.
    heart_hz = hertz[in_band][np.argmax(power[in_band] > 0.3 * power[in_band].max())]
    slope = _slope(standard, rate_hz, (0.5, 8))
    fall, rise = np.abs(np.percentile(slope, (2, 98)))
    is_lopsided = max(rise, fall) > LOPSIDED * min(rise, fall)
    is_pulse = (
        share(1.5 * heart_hz, 40) > HARMONIC_SHARE * beating
        and (is_lopsided or sharp < QRS_SHARE / 2 * beating)
        and _beats(slope if rise > fall else -slope, rate_hz)
        and (is_lopsided or _repeats(slope, rate_hz, BEATING_HZ) > STEADY)
    )
    return "pulse" if is_pulse else "other"


def _slope(values: Floats, rate_hz: float, band_hz: tuple[float, float]) -> Floats:
    from scipy import signal

    cutoffs = band_hz[0], min(band_hz[1], 0.45 * rate_hz)
    sections = signal.butter(2, cutoffs, "band", fs=rate_hz, output="sos")
    return np.diff(signal.sosfiltfilt(sections, values))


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
