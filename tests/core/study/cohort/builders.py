"""Small cohorts: on disk, to be analysed, and made up, with chosen lengths and indices."""

from dataclasses import replace

import numpy as np

from cdvec.model.result import DIRECTIONS, Direction, Names, Result
from cdvec.model.sentences import BREATHING, RHYTHM, SHAPE
from cdvec.model.settings import Settings
from cdvec.study.cohort.design import design_of
from cdvec.study.cohort.run import in_this_thread
from cdvec.study.model import Entry, Source, Study
from cdvec.study.outcomes import Control, Extent, Outcome
from cdvec.study.parts import parts_of
from cdvec.study.sources import unread_entry
from tests.core.samples import recipe_of

QUICK = Settings(segment_length=5, k1=3, k2=30, surrogates=19)
QUICK_OPTIONS = ["-L", "5", "--k1", "3", "--k2", "30", "--surrogates", "19"]
NAMES = Names(SHAPE, BREATHING)


def henon(seed, samples):
    """Hénon maps in which y drives x."""
    x1, x2, y1, y2 = np.random.default_rng(seed).uniform(0, 0.1, 4)
    pairs = []
    for _ in range(samples + 100):
        x1, x2 = 1.4 - (0.4 * x1 * y1 + 0.6 * x1**2) + 0.3 * x2, x1
        y1, y2 = 1.4 - y1**2 + 0.3 * y2, y1
        pairs.append((x1, y1))
    return np.array(pairs[100:]).T


def write_recording(path, seed, samples=400, *, timed=True, names="x,y"):
    """At 10 Hz; without `timed`, the file does not say so."""
    columns = [np.arange(samples) / 10] * timed + list(henon(seed, samples))
    path.parent.mkdir(parents=True, exist_ok=True)
    header = "time (s)," * timed + names
    np.savetxt(path, np.column_stack(columns), "%.4f", ",", header=header, comments="")
    return path


def study_on_disk(folder, lengths=(400, 400, 400), settings=QUICK):
    paths = [
        write_recording(folder / f"p{seed}.csv", seed, samples)
        for seed, samples in enumerate(lengths, start=1)
    ]
    return Study(tuple(unread_entry(Source(path)) for path in paths), settings)


class CountingWorkers:
    def __init__(self):
        self.jobs = []

    def __call__(self, jobs, progress):
        self.jobs += jobs
        return in_this_thread(jobs, progress)

    def analysed(self, kind):
        return [job.entry.participant for job in self.jobs if isinstance(job, kind)]


def person(code, folder, **fields):
    """An entry whose file is never read."""
    entry = Entry((Source(folder / f"{code}.edf", checksum=code),), participant=code)
    return replace(entry, **fields)


def measured(entries, segments=lambda part: 1000, names=lambda part: NAMES):
    """A study as it is after measuring; a segment lasts a second."""
    study = Study(tuple(entries))
    for part in (part for entry in entries for part in parts_of(entry, study.settings)):
        extent = Extent(segments(part), float(segments(part)), "waveform", names(part))
        outcome = Outcome(part.entry.recording_key, part.inputs.key, extent)
        study = study.with_outcomes(*part.place, extent=outcome)
    return study


def analysed(study, c, p=lambda part: 0.01, control=lambda part: 0.0, rhythm=None):
    """A measured study as it is after a run in which each part gave `c(part)` for y → x.

    The strength equals c. `rhythm(part)` gives the same for an answer on rhythm.
    """
    design = design_of(study)
    for member in design.members:
        part, key = member.part, member.part.entry.recording_key
        segments = member.cut.inputs.settings.segment_limit or member.extent.segments
        result = made_up_result(member.cut.inputs.key, segments, c(part), p(part))
        indices = dict.fromkeys(DIRECTIONS, control(part))
        swapped = Control(segments, indices, indices, indices, recipe=result.recipe)
        if rhythm:
            answer = made_up_result("", member.extent.segments, rhythm(part), p(part))
            result = replace(result, rhythm=replace(answer, names=Names(RHYTHM, BREATHING)))
            swapped = replace(swapped, rhythm=swapped)
        study = study.with_outcomes(*part.place, cohort=Outcome(key, part.inputs.key, result))
        if blank := design.controls.get(member):
            study = study.with_outcomes(*part.place, control=replace(blank, value=swapped))
    return study


def made_up_result(inputs_key, segments, c, p):
    return Result(
        y_to_x=Direction(c, 0.2, np.ones(30), p, strength=c),
        x_to_y=Direction(c / 10, 0.0, np.ones(30), 0.5, strength=c / 10),
        segments=segments,
        engine="cpu",
        device="CPU",
        verdict="y_to_x",
        recipe=recipe_of(k1=3, k2=30),
        names=NAMES,
        usable_seconds=float(segments),
        excluded_seconds={},
        inputs_key=inputs_key,
        version="1.0.0",
    )
