import pytest

from cdvec.method.cost import long_run_seconds

HALF_HOUR, NIGHT = 8640, 138_000


@pytest.mark.parametrize("cores", [2, 16])
def test_a_whole_night_is_announced_and_half_an_hour_is_not(monkeypatch, cores):
    monkeypatch.setattr("os.cpu_count", lambda: cores)
    assert long_run_seconds(whole=[(HALF_HOUR, 20)]) is None
    assert 60 < long_run_seconds(whole=[(NIGHT, 20)]) < 600
