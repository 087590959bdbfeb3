"""The main window: it lays out the panels and wires them together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QTabWidget, QWidget

from cdvec_gui import theme
from cdvec_gui.analyser import Analyser
from cdvec_gui.arrangement import Arrangement, stacked
from cdvec_gui.exporting.annotations import MarksExchange
from cdvec_gui.exporting.exports import Exports
from cdvec_gui.exporting.picture_menus import PictureMenus
from cdvec_gui.headline import HeadlineBar
from cdvec_gui.help import Help
from cdvec_gui.opening.opener import Opener
from cdvec_gui.opening.source_commands import SourceCommands
from cdvec_gui.panels.over_time.panel import OverTimePanel
from cdvec_gui.panels.result.panel import ResultPanel
from cdvec_gui.panels.settings.panel import SettingsPanel
from cdvec_gui.panels.sweep.panel import SweepPanel
from cdvec_gui.panels.tuning.panel import TuningPanel
from cdvec_gui.status import StatusBar
from cdvec_gui.study.cohort_panel import CohortPanel
from cdvec_gui.study.cohort_run import CohortRun
from cdvec_gui.study.files import StudyFiles
from cdvec_gui.study.panel import StudyPanel
from cdvec_gui.toolbar import ToolBar
from cdvec_gui.traces.panel import TracePanel
from cdvec_gui.views import LazyPage, Views
from cdvec_gui.workspace import Workspace

VIEW_ICONS = ("activity", "git-compare-arrows", "users")
THEME_TITLES = {"system": "As the &System", "light": "&Light", "dark": "&Dark"}


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.workspace = workspace = Workspace(self)
        history = self._history_actions()
        self.views = Views(workspace)
        self.tabs = QTabWidget()
        self.analyser = Analyser(workspace)
        self.status = StatusBar(workspace)
        self.study_files = StudyFiles(workspace)
        self.study = StudyPanel(workspace)
        self.traces = TracePanel(workspace)
        self.settings = SettingsPanel(workspace)
        self.headline = HeadlineBar(workspace, self.analyser)
        self.result = ResultPanel(workspace, self.analyser)
        self.tuning = TuningPanel(workspace)
        self._over_time = LazyPage(partial(OverTimePanel, workspace))
        self._sweep = LazyPage(partial(SweepPanel, workspace))
        self.cohort_run = CohortRun(workspace)
        self._cohort = LazyPage(partial(CohortPanel, workspace, self.cohort_run))
        self._was_several = False
        self.source_commands = SourceCommands(workspace)
        self.opener = Opener(
            workspace, self.study_files, self.study.add_paths, self.source_commands.add_second
        )

        self._add_tabs()
        self.marks_exchange = MarksExchange(workspace)
        self.pictures = PictureMenus(workspace)
        self.exports = Exports(workspace)
        self._add_window_commands()
        self.help = Help(workspace)
        self._add_toolbar(*history)
        self._lay_out()
        self.analyser.started.connect(self._show_analysis)
        self.tuning.wanted.connect(lambda: self.show_tab(self.tuning))
        self.cohort_run.started.connect(lambda: workspace.show_view("cohort"))
        workspace.document.replaced.connect(self._start_afresh)
        self.exports.analysis_wanted.connect(self.analyser.analyse)
        self.exports.cohort_run_wanted.connect(self.cohort_run.start)
        workspace.document.changed.connect(self._follow_document)
        workspace.commands.refresh()
        self._follow_document()

    @property
    def over_time(self) -> OverTimePanel:
        return self._over_time.panel

    @property
    def sweep(self) -> SweepPanel:
        return self._sweep.panel

    @property
    def cohort(self) -> CohortPanel:
        return self._cohort.panel

    def show_tab(self, panel: QWidget) -> None:
        """Bring one of the Result view's tabs to the front."""
        holder = panel.parentWidget()
        self.tabs.setCurrentWidget(holder if isinstance(holder, LazyPage) else panel)
        self.workspace.show_view("result")

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        urls = event.mimeData().urls()
        self.opener.drop([Path(url.toLocalFile()) for url in urls if url.isLocalFile()])
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.study_files.confirm_discard():
            event.ignore()
            return
        self._arrangement.save()
        self.hide()
        self.workspace.tasks.close()
        self.study_files.close()
        event.accept()

    def _history_actions(self) -> list[QAction]:
        stack, keys = self.workspace.document.undo_stack, QKeySequence.StandardKey
        undo, redo = stack.createUndoAction(self, "&Undo"), stack.createRedoAction(self, "&Redo")
        undo.setShortcuts(keys.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        undo.setIconText("Undo")
        redo.setIconText("Redo")
        self.workspace.commands.menus["Edit"].addActions([undo, redo])
        return [undo, redo]

    def _add_tabs(self) -> None:
        commands = self.workspace.commands
        self.tabs.setAccessibleName("Results")
        self.tabs.addTab(self.result, "Answer")
        commands.separate("View")
        panels = {"O&ver Time": self._over_time, "Tu&ne L": self.tuning, "Sw&eeps": self._sweep}
        for number, (title, panel) in enumerate(panels.items(), start=4):
            self.tabs.addTab(panel, title.replace("&", ""))
            commands.add("View", title, partial(self.show_tab, panel), keys=[f"Ctrl+{number}"])

    def _show_analysis(self) -> None:
        """Show the answer, unless the user is refining marks: the headline serves for that."""
        self.tabs.setCurrentWidget(self.result)
        if self.views.current != "signals" or self.analyser.shown is None:
            self.workspace.show_view("result")

    def _add_window_commands(self) -> None:
        commands = self.workspace.commands
        commands.separate("View")
        commands.add_choice("View", "T&heme", THEME_TITLES, theme.choice(), theme.choose)
        commands.separate("File")
        commands.add("File", "&Quit", self.close, keys=["Ctrl+Q", "Ctrl+W"])

    def _add_toolbar(self, undo: QAction, redo: QAction) -> None:
        self.toolbar = bar = ToolBar("Tools")
        self.addToolBar(bar)
        bar.add_buttons(
            {"folder-open": self.opener.open_action, "save": self.study_files.save_action}
        )
        bar.addSeparator()
        bar.add_buttons({"undo-2": undo, "redo-2": redo})
        bar.add_space()
        bar.add_buttons(dict(zip(VIEW_ICONS, self.views.switch.values(), strict=True)), "view")
        bar.add_space()
        bar.add_buttons({"play": self.analyser.action}, "primary")
        bar.add_buttons({"file-down": self.exports.action})

    def _lay_out(self) -> None:
        self._arrangement = Arrangement(self)
        split, marks = self._arrangement.split, self.traces.marks_list
        down, across = Qt.Orientation.Vertical, Qt.Orientation.Horizontal
        signals = split("signals", across, {self.traces: 845, self.settings: 275})
        marking = stacked(signals, self.headline, stretched=signals)
        marking.setFocusProxy(self.traces)
        self.views.add("signals", marking)
        self.views.add("result", self.tabs)
        self.views.add("cohort", self._cohort)
        self.views.currentChanged.connect(lambda: marks.setVisible(self.views.current == "signals"))
        side = split("side", down, {self.study: 320, marks: 280})
        page = split("page", across, {side: 220, self.views: 1120})
        self.setCentralWidget(stacked(self.workspace.banner, page, stretched=page))
        self.setStatusBar(self.status)
        self._arrangement.restore()

    def _start_afresh(self) -> None:
        self._was_several = False
        self.workspace.show_view("signals")

    def _follow_document(self) -> None:
        document = self.workspace.document
        is_several = len(document.study.entries) > 1
        if is_several and not self._was_several:
            self.workspace.show_view("cohort")
        self._was_several = is_several
        name = document.entry.participant if document.entry else ""
        name = document.path.stem if document.path else name
        # Qt shows [*] only while there is unsaved work, and reads a doubled one as text.
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – cdvec" if name else "cdvec[*]")
        for part in (self.settings, self.headline):
            part.setVisible(document.entry is not None)
        self.setWindowModified(document.is_modified)
