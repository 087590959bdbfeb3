"""What programs may rely on. Add to these lists freely; never take anything out or reorder it."""

import doctest
import inspect
import re
from collections import Counter
from operator import attrgetter
from pathlib import Path

import pytest

import cdvec
from cdvec.cli import main
from cdvec.model.inputs import Choices

PARAMETERS = {
    "cross_distance": "x y segment_length decimation k1 k2 theiler exclude engine",
    "read": "path path_y rate_hz offset_s",
    "analyse": "recording engine quick",
    "tune": "recording engine",
    "sweep": "recording kind values second_values engine",
    "sweep_coupling": "make couplings engine",
    "simulate": "system coupling back_coupling samples noise seed step sinus_arrhythmia "
    "amplitude_modulation pulse",
}
CHOICES = (
    "x y marks preset segment_length decimation k1 k2 theiler_s downsampling surrogates start_s "
    "duration_s roles given"
)
SHARED_FLAGS = (
    "--x --y --preset --rate -L -M --k1 --k2 --theiler --start --duration --downsampling --mark "
    "--auto-mark --surrogates --engine --json --role --given"
)
FLAGS = {
    "info": "--rate --json",
    "analyse": f"{SHARED_FLAGS} --demo --offset --report --identify --quick",
    "analyze": f"{SHARED_FLAGS} --demo --offset --report --identify",
    "tune": f"{SHARED_FLAGS} --demo --offset",
    "sweep": f"{SHARED_FLAGS} --demo --offset --values --second-values -o --figure --system "
    "--back-coupling --samples --noise --seed",
    "simulate": "-o --coupling --back-coupling --samples --noise --seed --step --sinus-arrhythmia "
    "--amplitude-modulation --pulse",
    "batch": f"{SHARED_FLAGS} -o --jobs --scheduler --full-length --recompute --report --identify "
    "--quick",
    "doctor": "--json",
}
RESULT = (
    "y_to_x.c y_to_x.m y_to_x.p y_to_x.vector x_to_y.c verdict segments usable_seconds engine "
    "device version warnings settings.preset settings.x settings.y settings.rate_hz settings.k1 "
    "settings.k2 settings.downsampling settings.segment_length settings.decimation "
    "settings.theiler_s settings.surrogates settings.start_s settings.duration_s settings.quick "
    "is_quick"
)


TYPES = "Advice CdvecError Channel Coupling Direction Physiology Recipe Recording Result Sweep"


def test_the_library_offers_exactly_the_promised_names():
    assert set(cdvec.__all__) == {*PARAMETERS, *TYPES.split()}
    assert all(isinstance(getattr(cdvec, name), type) for name in TYPES.split())
    assert set(Choices.__annotations__) >= set(CHOICES.split())


@pytest.mark.parametrize("function", PARAMETERS)
def test_functions_keep_their_parameters(function):
    promised = PARAMETERS[function].split()
    parameters = inspect.signature(getattr(cdvec, function)).parameters
    assert parameters.keys() >= set(promised)
    by_place = [name for name, p in parameters.items() if p.kind == p.POSITIONAL_OR_KEYWORD]
    assert by_place[: len(promised)] == promised[: len(by_place)]


@pytest.mark.parametrize("command", FLAGS)
def test_commands_keep_their_flags(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(re.findall(r"--?[\w-]+", capsys.readouterr().out)) >= set(FLAGS[command].split())


def test_a_result_keeps_its_fields():
    result = cdvec.analyse(cdvec.simulate("henon", samples=1000))
    assert [name for name in RESULT.split() if attrgetter(name)(result) is None] == []


@pytest.mark.parametrize("name", [*PARAMETERS, "Recording.from_arrays"])
def test_help_gives_parameters_returns_and_an_example_that_works(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    function = attrgetter(name)(cdvec)
    text = inspect.getdoc(function)
    parameters = [each for each in inspect.signature(function).parameters if each != "progress"]
    assert [each for each in ("Args:", "Returns:", *parameters) if each not in text] == []
    runner = doctest.DocTestRunner()
    runner.run(doctest.DocTestParser().get_doctest(text, {}, name, None, 0))
    assert (runner.failures, runner.tries > 0) == (0, True)


def test_each_class_name_has_one_meaning():
    root = Path(__file__).parents[1]
    sources = [*root.glob("core/**/*.py"), *root.glob("cdvec_gui/**/*.py")]
    pattern = re.compile(r"^(?:class ([A-Z]\w*)|([A-Z][a-z]\w*) = (?!TypeVar))", re.M)
    names = Counter(
        "".join(each) for path in sources for each in pattern.findall(path.read_text("utf-8"))
    )
    assert len(names) > 100
    assert [name for name, count in names.items() if count > 1] == []
