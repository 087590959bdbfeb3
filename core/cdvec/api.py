"""The public functions that take a recording. Each turns its arguments into `Inputs`."""

import inspect
import logging
from collections.abc import Callable, Sequence
from os import PathLike
from typing import TypeVar, Unpack

from cdvec.analysis.run import long_run_ahead, run_analysis
from cdvec.analysis.sweeps.running import run_coupling_sweep, run_sweep
from cdvec.analysis.sweeps.table import Sweep
from cdvec.analysis.tuning.advice import Advice, advise
from cdvec.io.opening import read
from cdvec.method.cost import long_run_notice
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Choices, inputs_from
from cdvec.model.recording import Recording
from cdvec.model.result import Result
from cdvec.signals.plan import make_plan

RecordingOrPath = Recording | str | PathLike[str]
Documented = TypeVar("Documented", bound=Callable[..., object])

_CHOICES = """engine: "auto" (JAX if it sees a GPU, and otherwise the CPU engine), "cpu" or "jax".
    **choices: Any of the following. One that is left out, or None, follows the preset.

        - x, y: the names of the heart's channel and of breathing's. Guessed if left out.
        - roles: what channels are, whatever their names, such as {"RSP": "ecg"}. A role
          is "ecg", "pulse", "pressure", "intervals", "breathing" or "other".
        - given: the name of a third channel to allow for.
        - marks: (start, end) pairs, in seconds, to leave out.
        - start_s, duration_s: the stretch to analyse.
        - preset: "waveform", "heart-period", "paper" or "raw".
        - segment_length, decimation, k1, k2: the paper's L, M, k1 and k2.
        - theiler_s: partners this near in time are left out.
        - downsampling: divides the preset's rate.
        - surrogates: time shifts in the test, 99 by default; 0 leaves the test out."""


def _with_choices(function: Documented) -> Documented:
    """Write the shared parameters into a docstring, so that `help` shows them everywhere."""
    function.__doc__ = (inspect.getdoc(function) or "").replace("{choices}", _CHOICES)
    return function


@_with_choices
def analyse(
    recording: RecordingOrPath,
    *,
    engine: str = "auto",
    quick: bool = False,
    **choices: Unpack[Choices],
) -> Result:
    """Find which of two channels drives which, how strongly, and whether to believe it.

    Args:
        recording: A `Recording`, or the path of a file to read.
        quick: Take c, M and the vectors of a long recording from a sample of the rows. They come
            within about 0.01 of the exact values, and the vectors end at 4 times k2.
        {choices}

    Returns:
        A `Result`. Its `summary` is the headline. For an ECG and breathing under the default
        preset, `rhythm` holds the answer on the timing of beats, and the top level the answer on
        the ECG's shape.

    Example:
        >>> import cdvec
        >>> result = cdvec.analyse(cdvec.simulate("henon", samples=2000), segment_length=10)
        >>> result.verdict, result.y_to_x.p
        ('y_to_x', 0.01)
    """
    opened, inputs = _opened(recording), inputs_from(**choices).with_settings(quick=quick)
    if not quick and (seconds := long_run_ahead(opened, make_plan(opened, inputs))):
        logging.getLogger("cdvec").warning(
            "%s quick=True is much faster.", long_run_notice(seconds)
        )
    return run_analysis(opened, inputs, engine=engine)


@_with_choices
def tune(recording: RecordingOrPath, *, engine: str = "auto", **choices: Unpack[Choices]) -> Advice:
    """Advise a segment length L, with a downsampling or decimation for oversampled signals.

    Args:
        recording: A `Recording`, or the path of a file to read.
        {choices}

    Returns:
        An `Advice`, with `suggested_l`, `suggested_decimation`, `suggested_downsampling`, and
        the `reason` in a sentence.

    Example:
        >>> import cdvec
        >>> 5 <= cdvec.tune(cdvec.simulate("duffing", samples=3000)).suggested_l <= 20
        True
    """
    return advise(_opened(recording), inputs_from(**choices), engine=engine)


@_with_choices
def sweep(
    recording: RecordingOrPath,
    kind: str,
    values: Sequence[float] | None = None,
    second_values: Sequence[float] | None = None,
    *,
    engine: str = "auto",
    **choices: Unpack[Choices],
) -> Sweep:
    """Show how the indices follow a setting, the length or added noise.

    Args:
        recording: A `Recording`, or the path of a file to read.
        kind: "L", "length" (in seconds), "noise" (in standard deviations), "k" or "first-entry".
        values: The values to try; the usual ones if left out. For "k" they are k1, and for
            "first-entry" lengths.
        second_values: k2 for "k", and L for "first-entry".
        {choices}

    Returns:
        A `Sweep`, whose `rows` hold one dictionary for each point.

    Example:
        >>> import cdvec
        >>> rows = cdvec.sweep(cdvec.simulate("henon", samples=1000), "L", [2, 10]).rows
        >>> [row["segment_length"] for row in rows]
        [2, 10]
    """
    inputs = inputs_from(**choices)
    return run_sweep(_opened(recording), inputs, kind, (values, second_values), engine=engine)


@_with_choices
def sweep_coupling(
    make: Callable[[float], Recording],
    couplings: Sequence[float],
    *,
    engine: str = "auto",
    **choices: Unpack[Choices],
) -> Sweep:
    """Show how the indices follow the coupling of a simulated system.

    Args:
        make: Simulates a recording with a given coupling.
        couplings: The couplings to try.
        {choices}

    Returns:
        A `Sweep`, whose `rows` hold one dictionary for each coupling.

    Example:
        >>> import cdvec
        >>> def make(coupling):
        ...     return cdvec.simulate("henon", coupling=coupling, samples=1000)
        >>> none, some = cdvec.sweep_coupling(make, [0, 0.4], segment_length=10).rows
        >>> some["c_y_to_x"] > none["c_y_to_x"] + 0.1
        True
    """
    return run_coupling_sweep(make, inputs_from(**choices), couplings, engine=engine)


def _opened(recording: object) -> Recording:
    if isinstance(recording, str | PathLike):
        return read(recording)
    if isinstance(recording, Recording):
        return recording
    raise CdvecError(
        f"The recording is of the type {type(recording).__name__}. Give a file's path, or a "
        "recording from cdvec.read or cdvec.Recording.from_arrays."
    )
