import numpy as np
import pytest
from scipy.integrate import solve_ivp

from cdvec.model.errors import CancelledError, CdvecError
from cdvec.model.progress import Progress
from cdvec.systems import SYSTEMS, oscillators, simulate
from cdvec.systems.kernels import integrate_flow


def series(system, **options):
    return np.array([channel.samples for channel in simulate(system, **options).channels])


def duffing_equations(t, state):
    x, dx, _, y, dy, _ = state
    ddx = -0.2 * dx + x - x**3 + 0.3 * np.cos(t) + 0.1 * (y - x)
    ddy = -0.3 * dy + y - y**3 + 0.5 * np.cos(1.2 * t) + 0.04 * (x - y)
    return dx, ddx, 1, dy, ddy, 1


def rossler_equations(_, state):
    x1, x2, x3, y1, y2, y3 = state
    x = -0.985 * x2 - x3 + 0.1 * (y1 - x1), 0.985 * x1 + 0.15 * x2, 0.2 + x3 * (x1 - 10)
    return *x, -1.015 * y2 - y3, 1.015 * y1 + 0.15 * y2, 0.2 + y3 * (y1 - 10)


@pytest.mark.parametrize(
    ("equations", "couplings"), [(duffing_equations, (0.1, 0.04)), (rossler_equations, (0.1, 0.0))]
)
def test_flows_agree_with_an_independent_integrator(equations, couplings):
    start = np.array([2.0, -0.5, 0.0, -1.0, 3.0, 0.0])
    times = 0.5 * np.arange(1, 41)
    expected = solve_ivp(equations, (0, 20), start, "DOP853", times, rtol=1e-11, atol=1e-11).y
    out = np.empty((40, 2))
    integrate_flow(start, equations is duffing_equations, couplings, 0.01, 50, out)
    np.testing.assert_allclose(out.T, expected[[0, 3]], atol=1e-5)


def test_henon_follows_its_map():
    x, y = series("henon", coupling=0.3, samples=200)
    now = slice(1, -1)
    np.testing.assert_allclose(y[2:], 1.4 - y[now] ** 2 + 0.3 * y[:-2], atol=1e-12)
    mixed = 0.3 * x[now] * y[now] + 0.7 * x[now] ** 2
    np.testing.assert_allclose(x[2:], 1.4 - mixed + 0.3 * x[:-2], atol=1e-12)


def test_harmonic_solves_its_equation_of_motion():
    x, y = series("harmonic", coupling=0.7, samples=2000, step=0.005, noise=0)
    force = -(0.83**2) * x + 0.7 * (y - x)
    np.testing.assert_allclose(np.diff(x, 2) / 0.005**2, force[1:-1], atol=1e-4)


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_seed_decides_the_series(system):
    first, again, other = (series(system, samples=500, seed=seed) for seed in (1, 1, 2))
    assert first.shape == (2, 500)
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize("system", SYSTEMS)
def test_coupling_changes_x_and_leaves_the_driver_alone(system):
    free, driven = (series(system, samples=500, coupling=value) for value in (0, 0.2))
    assert np.array_equal(free[1], driven[1])
    assert not np.allclose(free[0], driven[0])


def test_back_coupling_changes_y():
    one_way, two_way = (series("duffing", samples=200, back_coupling=value) for value in (0, 0.1))
    assert not np.allclose(one_way[1], two_way[1])


@pytest.mark.parametrize("system", SYSTEMS)
def test_noise_is_absolute_and_does_not_disturb_the_dynamics(system):
    added = series(system, samples=4000, noise=0.3) - series(system, samples=4000, noise=0)
    assert added.std(axis=1) == pytest.approx([0.3, 0.3], rel=0.05)
    assert abs(np.corrcoef(added)[0, 1]) < 0.06


def test_a_finer_step_samples_the_same_trajectory():
    fine = simulate("duffing", samples=1000, step=0.05).channels[0]
    assert fine.rate_hz == 20
    assert np.array_equal(fine.samples[9::10], series("duffing", samples=100)[0])


@pytest.mark.parametrize("system", ["henon", "rossler", "duffing"])
def test_blocks_join_without_a_seam(system, monkeypatch):
    whole = series(system, samples=300)
    monkeypatch.setattr(oscillators, "STEPS_BETWEEN_REPORTS", 100)
    assert np.array_equal(series(system, samples=300), whole)


@pytest.mark.parametrize("coupling", [0, 0.2, 0.4, 0.6, 0.8])
def test_ordinary_seeds_stay_on_the_henon_attractor(coupling):
    assert max(abs(series("henon", coupling=coupling, seed=seed)).max() for seed in range(50)) < 3


@pytest.mark.parametrize(
    ("system", "coupling"),
    [("henon", 10), ("rossler", 1000), ("duffing", 1e6), ("harmonic", 2.11**2 - 0.83**2)],
)
def test_divergence_is_an_error_that_says_so(system, coupling):
    with pytest.raises(CdvecError, match=r"diverges.*weaker coupling"):
        simulate(system, coupling=coupling, samples=100)


@pytest.mark.parametrize(
    ("system", "options", "message"),
    [
        ("lorenz", {}, "no system “lorenz”.*“duffing”"),
        ("henon", {"back_coupling": 0.1}, "no back-coupling option.*“duffing”"),
        ("cardiorespiratory", {"back_coupling": 0.1}, "no back-coupling option"),
        ("henon", {"step": 0.5}, "no step option"),
        ("duffing", {"pulse": False}, "no pulse option"),
        ("duffing", {"coupling": float("nan")}, "coupling is nan"),
        ("duffing", {"coupling": float("inf")}, "coupling is inf"),
        ("duffing", {"coupling": -0.1}, "0 or more"),
        ("duffing", {"noise": -1}, "noise is -1"),
        ("duffing", {"step": 0}, "step is 0"),
        ("duffing", {"samples": 0}, "samples is 0"),
        ("duffing", {"samples": 10.5}, "whole number"),
        ("duffing", {"samples": 10**12}, "at most 25000000"),
        ("duffing", {"seed": -1}, "seed is -1"),
        ("cardiorespiratory", {"step": 0.5}, "to 0.02"),
        ("cardiorespiratory", {"coupling": 100}, "from 0 to 5"),
    ],
)
def test_bad_options_are_refused(system, options, message):
    with pytest.raises(CdvecError, match=message):
        simulate(system, **options)


def test_a_long_simulation_can_be_cancelled_on_the_way():
    seen = []
    progress = Progress(lambda share, _: seen.append(share), lambda: any(seen))
    with pytest.raises(CancelledError):
        simulate("duffing", samples=1_000_000, progress=progress)
    assert 0 < seen[-1] < 0.1
