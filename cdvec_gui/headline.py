"""The bar under the traces that keeps the answer in sight while the user marks."""

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QSizePolicy

from cdvec.model.roles import role_of
from cdvec_gui import theme
from cdvec_gui.analyser import LANE, Analyser, Shown
from cdvec_gui.labels import for_display
from cdvec_gui.roles import BEATING_ROLES
from cdvec_gui.widgets import plain_label, plain_tooltip
from cdvec_gui.workspace import Workspace

FEWEST_LINES, MOST_LINES = 2, 4
NOT_ANALYSED = "Mark any artefacts, then press Analyse to learn which signal drives which."
HEART_ALONE = (
    "This recording has no breathing to compare the heart with. "
    "You can still correct its beats, and save them with Export ▸ Beats."
)


class HeadlineBar(QFrame):
    def __init__(self, workspace: Workspace, analyser: Analyser) -> None:
        super().__init__()
        self._workspace, self._analyser = workspace, analyser
        self._next_step = NOT_ANALYSED
        self.setObjectName("headline")
        self.state = plain_label()
        self.state.setWordWrap(False)
        self.sentence = plain_label(selectable=True)
        self.sentence.setAccessibleName("Headline")
        line = self.fontMetrics().lineSpacing()
        self.sentence.setMinimumHeight(FEWEST_LINES * line)
        self.sentence.setMaximumHeight(MOST_LINES * line)
        self.sentence.setMinimumWidth(1)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.again, self.details = QPushButton("Analyse Again"), QPushButton()
        self.again.setToolTip(analyser.action.toolTip())
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 5, 10, 5)
        row.setSpacing(10)
        row.addWidget(self.sentence, 1)
        for widget in (self.state, self.again, self.details):
            row.addWidget(widget)
            widget.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.again.clicked.connect(analyser.analyse)
        self.details.clicked.connect(lambda: workspace.show_view("result"))
        analyser.changed.connect(self._redraw)
        workspace.signals.changed.connect(self._follow_channels)
        workspace.tasks.changed.connect(self._redraw)
        self._redraw()

    def _redraw(self) -> None:
        shown, is_running = self._analyser.shown, self._workspace.tasks.is_running(LANE)
        if shown is not None and not shown.result.headline.is_finished:
            shown = None
        state = "Analysing…" if is_running else _state_of(shown)
        self.state.setText(state)
        self.state.setVisible(bool(state))
        theme.set_tone(self.state, "muted" if is_running else "caution")
        self.again.setVisible(bool(state) and not is_running)
        self.details.setVisible(shown is not None)
        self.sentence.setEnabled(shown is None or shown.is_current)
        theme.set_tone(self.sentence, "heading" if shown else "muted")
        text = for_display(shown.result).summary if shown else "" if is_running else self._next_step
        self.sentence.setText(text)
        self.sentence.setToolTip(plain_tooltip(text) if shown else "")
        has_cautions = shown is not None and any(each.cautions for each in shown.result.answers)
        self.details.setText("See the Cautions" if has_cautions else "See Why")

    def _follow_channels(self) -> None:
        roles = {role_of(channel) for channel in self._workspace.signals.channels}
        is_heart_alone = len(roles) == 1 and roles <= {*BEATING_ROLES}
        self._next_step = HEART_ALONE if is_heart_alone else NOT_ANALYSED
        self._redraw()


def _state_of(shown: Shown | None) -> str:
    if shown is None:
        return ""
    if not shown.is_current:
        return "Out of date"
    return "By an older method" if shown.is_older else ""
