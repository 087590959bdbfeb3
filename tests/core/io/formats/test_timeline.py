import numpy as np
import pytest
from numpy.testing import assert_array_equal

from cdvec.io.formats.timeline import Timeline, shorten_pauses
from cdvec.model.errors import CdvecError


def test_blocks_are_placed_by_their_start_times():
    timeline = Timeline.of([0.1, 0.4, 0.5], [2, 0, 1], 10, end_s=0.7)
    assert_array_equal(timeline.fill(np.arange(3.0)), [np.nan, 0, 1, np.nan, np.nan, 2, np.nan])
    assert "3 gaps, with 0.4 s" in timeline.warnings[0]


def test_a_rounded_start_time_loses_no_sample():
    timeline = Timeline.of([0, 0.9], [10, 10], 10)
    assert_array_equal(timeline.fill(np.arange(20.0)), np.arange(20))
    assert timeline.warnings == ()


@pytest.mark.parametrize(
    ("start_s", "cause"), [(0.5, "backwards"), (1e12, "too much"), (np.nan, "too much")]
)
def test_overlaps_and_huge_gaps_are_refused(start_s, cause):
    with pytest.raises(CdvecError, match=cause):
        Timeline.of([0, start_s], [10, 10], 10)


def test_pauses_are_shortened_only_when_they_do_not_fit():
    assert shorten_pauses([0, 3600], [10, 10], 1000)[0].tolist() == [0, 3600]
    starts_s, warnings = shorten_pauses([0, 20, 1e6], [10, 10, 10], 1000)
    assert starts_s.tolist() == [0, 20, 90]
    assert "not the true times" in warnings[0]
