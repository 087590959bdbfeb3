"""What programs may rely on. Add to these lists freely; never take anything out or reorder it."""

import inspect
import re
from operator import attrgetter

import pytest

import cdvec
from cdvec.cli import main
from cdvec.model.inputs import Choices

PARAMETERS = {
    "cross_distance": "x y segment_length decimation k1 k2 theiler exclude engine",
    "read": "path path_y rate_hz offset_s",
    "analyse": "recording engine",
    "tune": "recording engine",
    "sweep": "recording kind values second_values engine",
    "sweep_coupling": "make couplings engine",
    "simulate": "system coupling back_coupling samples noise seed step sinus_arrhythmia "
    "amplitude_modulation pulse",
}
CHOICES = (
    "x y marks preset segment_length decimation k1 k2 theiler_s downsampling surrogates start_s "
    "duration_s"
)
SHARED_FLAGS = (
    "--x --y --preset --rate -L -M --k1 --k2 --theiler --start --duration --downsampling --mark "
    "--auto-mark --surrogates --engine --json"
)
FLAGS = {
    "info": "--rate --json",
    "analyse": f"{SHARED_FLAGS} --demo --offset --report --identify",
    "analyze": f"{SHARED_FLAGS} --demo --offset --report --identify",
    "tune": f"{SHARED_FLAGS} --demo --offset",
    "sweep": f"{SHARED_FLAGS} --demo --offset --values --second-values -o --figure --system "
    "--back-coupling --samples --noise --seed",
    "simulate": "-o --coupling --back-coupling --samples --noise --seed --step --sinus-arrhythmia "
    "--amplitude-modulation --pulse",
    "batch": f"{SHARED_FLAGS} -o --jobs --scheduler --full-length --recompute --report --identify",
    "doctor": "--json",
}
RESULT = (
    "y_to_x.c y_to_x.m y_to_x.p y_to_x.vector x_to_y.c verdict segments usable_seconds engine "
    "device version warnings settings.preset settings.x settings.y settings.rate_hz settings.k1 "
    "settings.k2 settings.downsampling settings.segment_length settings.decimation "
    "settings.theiler_s settings.surrogates settings.start_s settings.duration_s"
)


def test_the_library_offers_exactly_the_promised_names():
    assert set(cdvec.__all__) == {*PARAMETERS, "CdvecError"}
    assert set(Choices.__annotations__) >= set(CHOICES.split())


@pytest.mark.parametrize("function", PARAMETERS)
def test_functions_keep_their_parameters(function):
    promised = PARAMETERS[function].split()
    assert list(inspect.signature(getattr(cdvec, function)).parameters)[: len(promised)] == promised


@pytest.mark.parametrize("command", FLAGS)
def test_commands_keep_their_flags(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    assert set(re.findall(r"--?[\w-]+", capsys.readouterr().out)) >= set(FLAGS[command].split())


def test_a_result_keeps_its_fields():
    result = cdvec.analyse(cdvec.simulate("henon", samples=1000))
    assert [name for name in RESULT.split() if attrgetter(name)(result) is None] == []
