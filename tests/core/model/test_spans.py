import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from cdvec.model import spans
from cdvec.model.marks import Mark, merged

index_spans = st.lists(st.tuples(st.integers(0, 40), st.integers(0, 40)), max_size=8).map(
    lambda pairs: np.array(pairs, dtype=np.int64).reshape(-1, 2)
)


@given(index_spans)
def test_union_and_complement_agree_with_flags(given_spans):
    flags = spans.to_flags(given_spans, 40)
    assert spans.union(given_spans).tolist() == spans.runs(flags).tolist()
    assert spans.complement(given_spans, 0, 40).tolist() == spans.runs(~flags).tolist()


def test_a_span_touches_the_samples_from_its_start_up_to_its_end():
    assert spans.touched_samples(spans.as_spans([0.3, 0.7]), 0, 10, 100).tolist() == [[3, 7]]


def test_a_span_between_two_samples_still_touches_one():
    assert spans.touched_samples(spans.as_spans([0.32, 0.33]), 0, 10, 100).tolist() == [[3, 4]]


def test_overlapping_marks_merge_and_keep_both_reasons():
    marks = merged([Mark(5, 9, "cough"), Mark(20, 21), Mark(1, 6, "movement")])
    assert [(each.start_s, each.end_s, each.reason) for each in marks] == [
        (1, 9, "movement; cough"),
        (20, 21, ""),
    ]
