import numpy as np
import pytest

from cdvec.model import spans
from cdvec.model.recipe import Band
from cdvec.model.recording import Channel
from cdvec.signals import conditioning
from cdvec.signals.grid import Grid


def wave(grid, hertz):
    return np.sin(2 * np.pi * hertz * grid.times())


@pytest.mark.parametrize("rate_hz", [25, 96, 125, 249.89, 2000])
def test_resampling_keeps_every_sample_at_its_time(rate_hz, monkeypatch):
    monkeypatch.setattr(conditioning, "SAMPLES_AT_ONCE", 1500)
    source, target = Grid(-1.234, rate_hz, int(40 * rate_hz)), Grid(0, 96, 96 * 35)
    found = conditioning.resampled(wave(source, 1.3), source, target)
    assert found == pytest.approx(wave(target, 1.3), abs=2e-3)


def test_resampling_does_not_alias():
    source, target = Grid(0, 1000, 10_000), Grid(1, 96, 96 * 8)
    assert np.abs(conditioning.resampled(wave(source, 100), source, target)).max() < 0.005


def test_samples_already_on_the_grid_are_left_alone():
    source = Grid(0, 250, 1000)
    values = np.random.default_rng(0).normal(size=1000)
    assert np.array_equal(
        conditioning.resampled(values, source, Grid(1, 250, 500)), values[250:750]
    )


def test_marked_and_missing_samples_are_bridged_by_lines():
    channel = Channel.from_samples("a", [np.nan, 1, 99, 99, 4, np.nan, 6, 99], 1)
    values, _grid = conditioning.bridged(channel, spans.as_spans([(2, 4), (7, 8)]))
    assert values.tolist() == [1, 1, 2, 3, 4, 5, 6, 6]


def test_the_filters_keep_the_band_without_delay():
    grid = Grid(0, 96, 96 * 300)
    mixed = wave(grid, 0.3) + wave(grid, 20) + 50
    found = conditioning.filtered(mixed, 96, Band(0.05, 2))
    assert found[3000:-3000] == pytest.approx(wave(grid, 0.3)[3000:-3000], abs=0.01)
