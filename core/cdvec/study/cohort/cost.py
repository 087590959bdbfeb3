"""Finding the analyses of a measured cohort that would take many minutes."""

from cdvec.method.cost import LongRun, long_run
from cdvec.model.presets import preset_named
from cdvec.study.cohort.design import design_of
from cdvec.study.model import Study


def long_runs_ahead(study: Study) -> list[LongRun]:
    """List the long analyses that are still to be done, the longest first."""
    runs = []
    for member in design_of(study).members:
        if member.extent is None or member.is_done:
            continue
        settings = member.cut.inputs.settings
        preset = settings.over(preset_named(member.extent.preset))
        runs.append(
            long_run(
                settings.segment_limit or member.extent.segments,
                preset.segment_length,
                preset.decimation,
                whole=False,
            )
        )
    return sorted(filter(None, runs), key=lambda run: run.seconds, reverse=True)
