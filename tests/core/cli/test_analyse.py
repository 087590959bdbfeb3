import io
import subprocess
import sys

import pytest

from cdvec.cli import main
from tests.core.samples import coupled


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "maps.csv"
    rows = (f"{index / 2},{x},{y}" for index, (x, y) in enumerate(coupled(1500).T))
    path.write_text("\n".join(["time,x,y", *rows]), encoding="utf-8")
    return path


def test_the_json_holds_the_promised_keys(cdvec_command, table):
    found = cdvec_command("analyze", table, "-L", 10, "--mark", "10:20", "--json").json
    assert found.keys() >= {"segments", "usable_seconds", "engine", "settings", "warnings"}
    assert found["y_to_x"].keys() == found["x_to_y"].keys() >= {"c", "m", "p", "vector"}
    assert (found["verdict"], found["usable_seconds"]) == ("y_to_x", 740)
    assert len(found["y_to_x"]["vector"]) == found["segments"] - 1 == 1500 - 20 - 2 * 9 - 1


def test_without_surrogates_p_is_null(cdvec_command, table):
    pytest.importorskip("jax")
    found = cdvec_command("analyse", table, "--surrogates", 0, "--engine", "jax", "--json").json
    assert (found["y_to_x"]["p"], found["verdict"], found["engine"]) == (None, None, "jax")


def test_the_demo_is_told_in_words(cdvec_command):
    told = cdvec_command("analyse", "--demo").out
    assert told.startswith("Breathing drives the heart's rhythm")
    assert told.splitlines()[1].startswith("ECG shape: Breathing shows in the ECG's shape")
    assert "1 likely artefact is not marked" in told
    marked = cdvec_command("analyse", "--demo", "--mark", "24:34", "--duration", 360).out
    assert marked.startswith("Breathing drives")
    assert "Note" not in marked


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--x", "ECG"], "Choose from: “x”, “y”"),
        (["--mark", "0:9999"], "everything is marked"),
        (["--mark", "1:30:2:00"], "START:END"),
        (["--k1", "100", "--k2", "10"], "must be below"),
        (["--duration", "20"], "Too few segments"),
        (["--rate", "0"], "above 0"),
        (["--offset", "3"], "only one was given"),
        (["--demo"], "either"),
        (["--colour"], "unrecognized"),
    ],
)
def test_bad_input_gets_one_message_and_exit_code_2(cdvec_command, table, arguments, cause):
    assert cause in cdvec_command("analyse", table, "--json", *arguments).refusal


def test_a_long_run_says_so_first(cdvec_command, table, monkeypatch):
    monkeypatch.setattr("cdvec.method.cost.PER_PAIR", 1e-3)
    assert "press Ctrl+C and add --quick" in cdvec_command("analyse", table).err
    assert "Ctrl+C" not in cdvec_command("analyse", table, "--quick").err


def test_info_describes_the_channels(cdvec_command, table):
    found = cdvec_command("info", table, "--json").json
    assert [(each["name"], each["rate_hz"], each["samples"]) for each in found["channels"]] == [
        ("x", 2, 1500),
        ("y", 2, 1500),
    ]
    assert "ECG: not recognised" in cdvec_command("info", table).out


def test_the_advice_of_tune_can_be_passed_to_analyse(cdvec_command, table):
    advice = cdvec_command("tune", table, "--json").json
    used = cdvec_command("analyse", table, *advice["arguments"], "--json").json["settings"]
    assert (used["segment_length"], used["decimation"]) == (advice["suggested_l"], 1)
    assert advice["l_max"] > advice["suggested_l"]


@pytest.mark.parametrize("kind", ["L", "k", "first-entry"])
def test_a_sweep_writes_its_table_and_figure(cdvec_command, table, tmp_path, kind):
    csv, figure = tmp_path / "sweep.csv", tmp_path / "sweep.png"
    rows = cdvec_command("sweep", kind, table, "-o", csv, "--figure", figure, "--json").json["rows"]
    lines = csv.read_text(encoding="utf-8").splitlines()
    assert (lines[0].split(","), len(lines) - 1) == (list(rows[0]), len(rows))
    assert figure.read_bytes().startswith(b"\x89PNG")


def test_a_sweep_never_overwrites_its_recording(cdvec_command, table):
    assert "never overwritten" in cdvec_command("sweep", "L", table, "-o", table).refusal


def test_the_coupling_sweep_simulates(cdvec_command):
    arguments = ["--system", "henon", "--samples", 1500, "--values", "0,0.8", "--json"]
    none, synchronised = cdvec_command("sweep", "coupling", *arguments).json["rows"]
    assert none["m_x_to_y"] < 0.1 < 0.9 < synchronised["m_x_to_y"]


def test_the_command_line_imports_no_qt(table):
    script = (
        "import sys; from cdvec_gui.launch import main; "
        f"sys.exit(main(['info', {str(table)!r}]) or 'PySide6' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


def test_the_paper_preset_on_a_real_person_and_on_two_different_people(cdvec_command, shared):
    own, other = (shared / f"recordings/fantasia/f1o0{number}m.hea" for number in (1, 2))
    choices = ["--preset", "paper", "--duration", 1800, "--surrogates", 0, "--json"]
    found = cdvec_command("analyse", own, *choices).json
    assert (found["segments"], found["y_to_x"]["c"]) == (8640, pytest.approx(0.065, abs=0.003))
    swapped = cdvec_command("analyse", own, other, *choices).json
    assert max(abs(swapped[key]["c"]) for key in ("y_to_x", "x_to_y")) < 0.015


def test_a_narrow_code_page_keeps_minus_signs_and_arrows(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    monkeypatch.setattr(sys, "stderr", console)
    assert main(["info", "y → x −0.1 記"]) == 2
    console.seek(0)
    assert '"y -> x -0.1 ?"' in console.read()


def test_a_simulated_person_is_pointed_to_roles_before_work_starts(cdvec_command, tmp_path):
    path = tmp_path / "person.csv"
    cdvec_command("simulate", "cardiorespiratory", "--samples", 5000, "-o", path)
    options = ("analyse", path, "-M", 10, "--surrogates", 0)
    assert '--role "x=ecg" --role "y=breathing"' in cdvec_command(*options).err
    assert "--role" not in cdvec_command(*options, "--preset", "raw").out
    settled = cdvec_command(*options, "--role", "x=ecg", "--role", "y=breathing", "--json").json
    assert settled["settings"]["preset"] == "waveform"
