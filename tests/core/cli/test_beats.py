import numpy as np
import pytest

from tests.core.signals.hearts import beat_times, with_ectopics

TIMES, ECG = with_ectopics(beat_times(40), [20])


@pytest.fixture
def beats(tmp_path, cdvec_command):
    """The command on a file of one nameless channel."""
    np.savetxt(tmp_path / "heart.txt", ECG.samples, "%.4f")
    return lambda *more: cdvec_command("beats", tmp_path / "heart.txt", "--rate", 250, *more)


def test_json_gives_each_beat_and_whether_the_interval_to_it_is_kept(beats):
    answer = beats("--json").json
    assert list(answer) == ["time_s", "kept"]
    np.testing.assert_allclose(answer["time_s"], TIMES, atol=0.01)
    assert [number for number, kept in enumerate(answer["kept"]) if kept is False] == [0, 20, 21]


def test_marks_and_a_stretch_apply(beats):
    times = beats("--json", "--mark", "10:15", "--start", 5, "--duration", 25).json["time_s"]
    expected = TIMES[((TIMES > 5) & (TIMES < 9.95)) | ((TIMES > 15.05) & (TIMES < 30))]
    np.testing.assert_allclose(times, expected, atol=0.01)


def test_the_summary_counts_intervals_and_one_channel_can_be_auto_marked(beats):
    assert "Ectopic or implausible   2" in beats().out
    assert f"{len(TIMES)} beats" in beats("--auto-mark").out


def test_the_table_reads_back_as_the_same_beats(beats, cdvec_command, tmp_path):
    written = beats("--json", "-o", tmp_path / "beats.csv").json
    again = cdvec_command("beats", tmp_path / "beats.csv", "--json").json
    np.testing.assert_allclose(np.diff(again["time_s"]), np.diff(written["time_s"]), atol=1e-5)
    assert again["kept"] == written["kept"]


def test_the_text_file_holds_only_kept_intervals_with_their_times(beats, tmp_path):
    beats("-o", tmp_path / "rr.txt")
    expected = np.delete(np.column_stack([TIMES[1:], np.diff(TIMES)]), [19, 20], axis=0)
    np.testing.assert_allclose(np.loadtxt(tmp_path / "rr.txt"), expected, atol=0.003)


@pytest.mark.parametrize(("name", "cause"), [("heart.txt", "never overwritten"), ("a.pdf", ".csv")])
def test_a_wrong_output_is_refused(beats, tmp_path, name, cause):
    assert cause in beats("-o", tmp_path / name).refusal


def test_a_mistyped_rate_is_named_in_the_refusal(beats):
    assert "Check the rate that you gave, 25 Hz" in beats("--rate", 25).refusal


def test_the_ecg_is_chosen_among_channels_unless_the_user_says_otherwise(cdvec_command, tmp_path):
    path = tmp_path / "two.csv"
    columns = np.column_stack([np.roll(ECG.samples, 50), ECG.samples])
    np.savetxt(path, columns, "%.4f", ",", header="A,ECG", comments="")
    for choice, name in ((), "ECG"), (("--x", "A"), "A"), (("--role", "A=ecg"), "A"):
        assert f"in “{name}”" in cdvec_command("beats", path, "--rate", 250, *choice).out
