import json

import numpy as np
import pytest

from cdvec.cli import main
from cdvec.systems import SYSTEMS, simulate


def written(tmp_path, command):
    path = tmp_path / "simulated.csv"
    assert main(["simulate", *command.split(), "-o", str(path)]) == 0
    return path


def assert_holds(path, recording):
    assert path.read_text(encoding="utf-8").startswith("time,x,y\n")
    time, *signals = np.loadtxt(path, delimiter=",", skiprows=1).T
    assert np.array_equal(signals, [channel.samples for channel in recording.channels])
    np.testing.assert_allclose(time * recording.channels[0].rate_hz, np.arange(len(time)))


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_file_holds_the_simulation_at_full_precision(system, tmp_path):
    assert_holds(written(tmp_path, f"{system} --samples 300"), simulate(system, samples=300))


def test_the_options_reach_the_system(tmp_path):
    flags = "--coupling 0.2 --back-coupling 0.05 --samples 99 --noise 0.1 --seed 7 --step 0.05"
    options = {"coupling": 0.2, "back_coupling": 0.05, "noise": 0.1, "seed": 7, "step": 0.05}
    assert_holds(written(tmp_path, f"duffing {flags}"), simulate("duffing", samples=99, **options))


@pytest.mark.parametrize(
    ("flag", "switch"),
    [
        ("--no-sinus-arrhythmia", {"sinus_arrhythmia": False}),
        ("--no-amplitude-modulation", {"amplitude_modulation": False}),
        ("--pulse", {"pulse": True}),
    ],
)
def test_the_switches_reach_the_person(flag, switch, tmp_path):
    path = written(tmp_path, f"cardiorespiratory --samples 900 {flag}")
    assert_holds(path, simulate("cardiorespiratory", samples=900, **switch))


@pytest.mark.parametrize(
    "command",
    [
        "henon --samples 2000",
        "rossler --samples 3000 --step 2",
        "cardiorespiratory --samples 60000",
    ],
)
def test_the_suggested_analysis_finds_the_true_direction(command, tmp_path, capsys):
    path = written(tmp_path, command)
    options = capsys.readouterr().out.split("cdvec analyse FILE")[1].split()
    assert main(["analyse", str(path), *options, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["verdict"] == "y_to_x"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("henon --coupling 10", "diverges"),
        ("henon --back-coupling 0.1", "no back-coupling option"),
        ("rossler --samples -5", "samples is -5"),
        ("lorenz", "invalid choice"),
    ],
)
def test_a_refusal_is_one_message_and_keeps_the_old_file(command, message, tmp_path, capsys):
    path = tmp_path / "old.csv"
    path.write_text("old", encoding="utf-8")
    assert main(["simulate", *command.split(), "-o", str(path)]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert message in printed.err
    assert path.read_text(encoding="utf-8") == "old"
