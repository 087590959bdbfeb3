import pytest

import cdvec
from cdvec.model.inputs import Inputs, inputs_from
from cdvec.model.marks import BeatEdits, Mark
from cdvec.model.settings import Settings


def test_the_key_ignores_what_changes_no_number():
    plain = Inputs(settings=Settings(theiler_s=30), marks=(Mark(1, 2), Mark(2, 3)))
    noted = Inputs(settings=Settings(theiler_s=30.0), marks=(Mark(1.0, 3.0, "cough"),))
    assert plain.key == noted.key == plain.with_settings(quick=True).key


def test_the_key_follows_everything_else():
    numeric = vars(Settings()).keys() - {"preset", "quick"}
    variants = [
        Inputs(),
        Inputs(x="a"),
        Inputs(y="a"),
        Inputs(marks=(Mark(1, 2),)),
        Inputs(marks=(Mark(1, 2.001),)),
        Inputs(beat_edits=BeatEdits(added=(1.0,))),
        Inputs(beat_edits=BeatEdits(removed=(1.0,))),
        Inputs(settings=Settings(preset="raw")),
        *(Inputs().with_settings(**{name: 7}) for name in numeric),
    ]
    assert len({each.key for each in variants}) == len(variants)


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"segment_length": 0}, "segment length L is 0"),
        ({"k1": 2.5}, "whole number"),
        ({"theiler_s": -1}, "at least 0 s"),
        ({"start_s": float("nan")}, "number of seconds"),
        ({"preset": "fast"}, "waveform, heart-period, paper, raw"),
        ({"marks": [(5, 3)]}, "before the end"),
    ],
)
def test_impossible_choices_are_refused(choices, cause):
    with pytest.raises(cdvec.CdvecError, match=cause):
        inputs_from(**choices)


def test_a_mistyped_argument_lists_the_real_ones():
    with pytest.raises(TypeError, match="segment_length"):
        inputs_from(L=20)
