"""Compiled steps of the chaotic systems. Each fills `out` with x and y and advances `state`."""

import math

from cdvec.model.arrays import Floats
from cdvec.model.compiling import kernel, subroutine

Triple = tuple[float, float, float]
TwoFloats = tuple[Triple, Triple]


@kernel
def iterate_henon(state: Floats, coupling: float, out: Floats) -> None:
    x1, x2, y1, y2 = state
    for i in range(len(out)):
        x1, x2 = 1.4 - (coupling * x1 * y1 + (1 - coupling) * x1 * x1) + 0.3 * x2, x1
        y1, y2 = 1.4 - y1 * y1 + 0.3 * y2, y1
        out[i, 0], out[i, 1] = x1, y1
    state[0], state[1], state[2], state[3] = x1, x2, y1, y2


@kernel
def integrate_flow(
    state: Floats,
    is_duffing: bool,
    couplings: tuple[float, float],
    h: float,
    steps_per_sample: int,
    out: Floats,
) -> None:
    """Fourth-order Runge-Kutta with step `h`.

    A flag picks the equations, since numba cannot cache a kernel that is given a function.
    """
    pair = (state[0], state[1], state[2]), (state[3], state[4], state[5])
    for i in range(len(out)):
        for _ in range(steps_per_sample):
            a = _slopes(is_duffing, pair, couplings)
            b = _slopes(is_duffing, _moved(pair, a, h / 2), couplings)
            c = _slopes(is_duffing, _moved(pair, b, h / 2), couplings)
            d = _slopes(is_duffing, _moved(pair, c, h), couplings)
            pair = _moved(pair, _moved(_moved(a, d, 1.0), _moved(b, c, 1.0), 2.0), h / 6)
        out[i, 0], out[i, 1] = pair[0][0], pair[1][0]
    (state[0], state[1], state[2]), (state[3], state[4], state[5]) = pair


@subroutine
def _slopes(is_duffing: bool, pair: TwoFloats, couplings: tuple[float, float]) -> TwoFloats:
    x, y = pair
    pull_on_x, pull_on_y = couplings[0] * (y[0] - x[0]), couplings[1] * (x[0] - y[0])
    if is_duffing:
        return _duffing(x, 0.2, 0.3, 1.0, pull_on_x), _duffing(y, 0.3, 0.5, 1.2, pull_on_y)
    return _rossler(x, 0.985, pull_on_x), _rossler(y, 1.015, pull_on_y)


@subroutine
def _duffing(state: Triple, damping: float, force: float, frequency: float, pull: float) -> Triple:
    position, speed, time = state
    spring = position - position * position * position
    return speed, spring - damping * speed + force * math.cos(frequency * time) + pull, 1.0


@subroutine
def _rossler(state: Triple, frequency: float, pull: float) -> Triple:
    u, v, w = state
    return -frequency * v - w + pull, frequency * u + 0.15 * v, 0.2 + w * (u - 10)


@subroutine
def _moved(pair: TwoFloats, slopes: TwoFloats, h: float) -> TwoFloats:
    (x, y), (dx, dy) = pair, slopes
    return (
        (x[0] + h * dx[0], x[1] + h * dx[1], x[2] + h * dx[2]),
        (y[0] + h * dy[0], y[1] + h * dy[1], y[2] + h * dy[2]),
    )
