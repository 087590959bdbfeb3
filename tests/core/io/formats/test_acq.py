from datetime import datetime

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from cdvec.io.formats import read_file
from cdvec.model.errors import CdvecError
from cdvec.model.recording import Annotation
from tests.core.io.formats.binary_files import acq_bytes, saved, wave

ECG, BELT = wave(400), wave(100, seed=1)
CHANNELS = {"ECG": (1, ECG), "Belt": (4, BELT)}
BEGAN_MS = 1_715_683_267_000


def opened(folder, *markers, **options):
    return read_file(saved(folder, "a.acq", acq_bytes(CHANNELS, markers, **options)))


@pytest.mark.parametrize("compressed", [False, True])
def test_channels_markers_and_start_time(tmp_path, compressed):
    markers = [(0, "apnd", "Segment 1", BEGAN_MS), (150, "flag", "", 0)]
    recording = opened(tmp_path, *markers, compressed=compressed)
    assert [(c.name, c.rate_hz) for c in recording.channels] == [("ECG", 100), ("Belt", 25)]
    assert_array_equal(recording.channels[0].samples, ECG / 2 + 1)
    assert_array_equal(recording.channels[1].samples, BELT / 2 + 1)
    assert recording.annotations[1] == Annotation(1.5, 0, "Flag")
    assert recording.start_time == datetime.fromtimestamp(BEGAN_MS / 1000)
    assert recording.warnings == ()


def test_dated_segments_lie_on_a_true_timeline(tmp_path):
    segments = [(0, "apnd", "One", BEGAN_MS), (200, "apnd", "Two", BEGAN_MS + 10_000)]
    recording = opened(tmp_path, *segments, (300, "flag", "Cough", 0))
    assert [c.missing_spans.tolist() for c in recording.channels] == [[[2, 10]]] * 2
    assert [note.start_s for note in recording.annotations] == [0, 10, 11]


def test_undated_segments_are_joined_with_a_warning(tmp_path):
    recording = opened(tmp_path, (0, "apnd", "One", 0), (200, "apnd", "Two", 0))
    assert recording.end_s == 4
    assert "joined end to end" in recording.warnings[0]


def test_the_deep_breath_markers_of_a_real_file_fall_on_its_deep_breaths(shared):
    recording = read_file(shared / "recordings" / "formats" / "acq" / "physio-5.0.1-c.acq")
    belt = recording.channels[2]
    marked = [note.start_s for note in recording.annotations if note.text.startswith("Deep")]
    assert len(marked) == 3
    for first in (round(seconds * belt.rate_hz) for seconds in marked):
        assert np.ptp(belt.samples[first : first + 12]) > 3 * belt.samples.std()


def test_a_file_that_is_cut_short_gives_what_it_holds(tmp_path):
    recording = read_file(saved(tmp_path, "a.acq", acq_bytes(CHANNELS)[:-500]))
    samples = recording.channels[0].samples
    assert 200 <= len(samples) < 400
    assert_array_equal(samples, ECG[: len(samples)] / 2 + 1)
    assert "less data" in recording.warnings[0]


def test_a_compressed_file_that_claims_gigabytes_is_refused(tmp_path):
    with pytest.raises(CdvecError, match="unpacks to more than"):
        opened(tmp_path, compressed=True, claimed=2**31 - 1)
