# All that the window may use of the library, beyond `cdvec.model`.

from .analysis.implied_rates import notes_on_typed_rates
from .analysis.over_time.readings import SlidingWindows, TestedIndex, Track
from .analysis.over_time.spacing import default_window_s
from .analysis.over_time.table import window_table
from .analysis.over_time.windows import slide_window
from .analysis.run import long_run_ahead, prepare_to_analyse, run_analysis
from .analysis.sweeps.kinds import (
    COUPLING,
    SWEEP_KINDS,
    SweepKind,
    SweptValues,
    usual_couplings,
    usual_values,
)
from .analysis.sweeps.running import run_coupling_sweep, run_sweep
from .analysis.sweeps.table import QUANTITIES, Sweep, write_sweep_table
from .analysis.tuning.advice import Advice, advise
from .analysis.tuning.close_up import CloseUp, close_ups, example_close_ups
from .analysis.tuning.scan import theiler_segments
from .analysis.tuning.survey import lags_s, require_comparable
from .io.csv_files import write_csv
from .io.exchange.stretch import Stretch
from .io.files import atomic_write, real_path, refuse_to_overwrite
from .io.formats import formats, read_file
from .io.formats.choices import NO_CHOICES, NONE, ImportChoices
from .io.formats.limits import MAX_RATE_HZ
from .io.formats.tables.preview import Preview, is_table, likeness, preview
from .method.chance import chance_range
from .method.cost import quick_notice
from .method.engines import choose_engine
from .method.indices import c_index
from .method.neighbours import ADJACENT_LIMIT
from .method.verdict import FEWEST_SHIFTS
from .reports.beat_files import BEAT_FORMATS, write_beats
from .reports.cohort_report import cohort_report
from .reports.findings import Findings, current_findings
from .reports.privacy import cohort_to_export, has_codes_from_file_names
from .reports.recording_report import recording_report
from .reports.tables import (
    TABLE_KINDS,
    VECTOR_KINDS,
    Sheet,
    cohort_sheets,
    key_path,
    recording_sheets,
    write_tables,
    write_vectors,
)
from .reports.writing import REPORT_KINDS, write_report
from .signals.artefacts import suggest_marks
from .signals.breaths import Breaths, find_breaths
from .signals.fitting import fit_recipe
from .signals.grid import Grid
from .signals.heart_channel import choose_heart
from .signals.pair import Pair, choose_pair, settled_channels
from .signals.plan import Plan, make_plan, rhythm_inputs
from .signals.prepare import load_pair, prepare
from .signals.recognition import role_from_signal
from .signals.rhythm import Rhythm, find_rhythm, with_beat_added, with_beat_removed
from .study.cohort.comparisons import Comparison
from .study.cohort.concerns import Concern, concerns
from .study.cohort.cost import long_runs_ahead
from .study.cohort.design import design_of
from .study.cohort.headlines import Headline, headlines, leads_with_periods
from .study.cohort.jobs import Finding, Inspection
from .study.cohort.notes import period_notes
from .study.cohort.problems import Problem, cautions_of, problems_in
from .study.cohort.rows import Cohort, Row, cohort_of
from .study.cohort.run import in_this_thread, run_cohort
from .study.cohort.summary import Cell, Summary, summarise
from .study.cohort.variables import PHYSIOLOGY, CouplingVariable, Variable, topics_of
from .study.current import current_results, is_older, last_result, stored_windows
from .study.mark_transfer import MARK_FILE_KINDS, export_stretches, read_stretches, with_stretches
from .study.model import Entry, Source, Study
from .study.naming import (
    CodesAndGroups,
    default_code,
    numbered,
    suggested_design,
    with_design,
    with_entries_added,
)
from .study.outcomes import Outcome, Outcomes
from .study.parts import parts_of
from .study.places import missing_files, moves_like, relocated
from .study.protection import refuse_to_overwrite_study
from .study.sources import (
    entry_of,
    new_entry,
    open_entry,
    open_source,
    recordings_among,
    unread_entry,
)
from .study.storage import (
    EXTENSION,
    ChangedOnDiskError,
    StudyFile,
    format_1_copy,
    is_study,
    load_study,
    save_study,
)
from .systems.examples import EXAMPLES, Example

__all__ = [
    "ADJACENT_LIMIT",
    "BEAT_FORMATS",
    "COUPLING",
    "EXAMPLES",
    "EXTENSION",
    "FEWEST_SHIFTS",
    "MARK_FILE_KINDS",
    "MAX_RATE_HZ",
    "NONE",
    "NO_CHOICES",
    "PHYSIOLOGY",
    "QUANTITIES",
    "REPORT_KINDS",
    "SWEEP_KINDS",
    "TABLE_KINDS",
    "VECTOR_KINDS",
    "Advice",
    "Breaths",
    "Cell",
    "ChangedOnDiskError",
    "CloseUp",
    "CodesAndGroups",
    "Cohort",
    "Comparison",
    "Concern",
    "CouplingVariable",
    "Entry",
    "Example",
    "Finding",
    "Findings",
    "Grid",
    "Headline",
    "ImportChoices",
    "Inspection",
    "Outcome",
    "Outcomes",
    "Pair",
    "Plan",
    "Preview",
    "Problem",
    "Rhythm",
    "Row",
    "Sheet",
    "SlidingWindows",
    "Source",
    "Stretch",
    "Study",
    "StudyFile",
    "Summary",
    "Sweep",
    "SweepKind",
    "SweptValues",
    "TestedIndex",
    "Track",
    "Variable",
    "advise",
    "atomic_write",
    "c_index",
    "cautions_of",
    "chance_range",
    "choose_engine",
    "choose_heart",
    "choose_pair",
    "close_ups",
    "cohort_of",
    "cohort_report",
    "cohort_sheets",
    "cohort_to_export",
    "concerns",
    "current_findings",
    "current_results",
    "default_code",
    "default_window_s",
    "design_of",
    "entry_of",
    "example_close_ups",
    "export_stretches",
    "find_breaths",
    "find_rhythm",
    "fit_recipe",
    "format_1_copy",
    "formats",
    "has_codes_from_file_names",
    "headlines",
    "in_this_thread",
    "is_older",
    "is_study",
    "is_table",
    "key_path",
    "lags_s",
    "last_result",
    "leads_with_periods",
    "likeness",
    "load_pair",
    "load_study",
    "long_run_ahead",
    "long_runs_ahead",
    "make_plan",
    "missing_files",
    "moves_like",
    "new_entry",
    "notes_on_typed_rates",
    "numbered",
    "open_entry",
    "open_source",
    "parts_of",
    "period_notes",
    "prepare",
    "prepare_to_analyse",
    "preview",
    "problems_in",
    "quick_notice",
    "read_file",
    "read_stretches",
    "real_path",
    "recording_report",
    "recording_sheets",
    "recordings_among",
    "refuse_to_overwrite",
    "refuse_to_overwrite_study",
    "relocated",
    "require_comparable",
    "rhythm_inputs",
    "role_from_signal",
    "run_analysis",
    "run_cohort",
    "run_coupling_sweep",
    "run_sweep",
    "save_study",
    "settled_channels",
    "slide_window",
    "stored_windows",
    "suggest_marks",
    "suggested_design",
    "summarise",
    "theiler_segments",
    "topics_of",
    "unread_entry",
    "usual_couplings",
    "usual_values",
    "window_table",
    "with_beat_added",
    "with_beat_removed",
    "with_design",
    "with_entries_added",
    "with_stretches",
    "write_beats",
    "write_csv",
    "write_report",
    "write_sweep_table",
    "write_tables",
    "write_vectors",
]
