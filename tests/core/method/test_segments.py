import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from cdvec.method.segments import fewest_partners, segment_starts
from cdvec.model import spans


@given(st.lists(st.booleans(), max_size=60), st.integers(1, 4), st.integers(1, 5))
def test_a_segment_is_kept_only_if_all_its_samples_are_clean(clean, length, decimation):
    candidates = range(0, len(clean) - length + 1, decimation)
    expected = [start for start in candidates if all(clean[start : start + length])]
    runs = spans.runs(np.array(clean, dtype=bool))
    assert segment_starts(runs, length, decimation).tolist() == expected


@given(st.sets(st.integers(0, 30), min_size=1), st.integers(1, 3), st.integers(0, 25))
def test_the_shortest_row_is_counted_exactly(places, decimation, theiler):
    starts = np.array(sorted(places)) * decimation
    rows = (np.abs(starts[:, None] - starts) > theiler).sum(axis=1)
    assert fewest_partners(starts, theiler) == rows.min()
