"""Foreseeing that a measured cohort's exact analyses would take long."""

from cdvec.analysis.run import rhythm_size
from cdvec.method.cost import long_run_seconds
from cdvec.model.presets import WAVEFORM, preset_named
from cdvec.study.cohort.design import design_of
from cdvec.study.model import Study


def long_runs_ahead(study: Study) -> float:
    """Add up the seconds of the long analyses that have no exact result yet."""
    total = 0.0
    for member in design_of(study).members:
        extent, settings = member.extent, member.cut.inputs.settings
        if extent is None or member.is_done_exactly:
            continue
        preset = settings.over(preset_named(extent.preset))
        sizes = [(settings.segment_limit or extent.segments, preset.segment_length)]
        if preset.name == WAVEFORM.name:
            sizes.append(rhythm_size(extent.usable_seconds))
        total += long_run_seconds(to_k2=sizes) or 0
    return total
