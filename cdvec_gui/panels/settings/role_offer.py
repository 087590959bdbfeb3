"""Offering the roles that the signals' own look suggests, where their names say nothing."""

from PySide6.QtWidgets import QFrame, QPushButton, QVBoxLayout

from cdvec.model.recording import Role
from cdvec.model.roles import ROLE_NOUNS
from cdvec.model.wording import shortened
from cdvec_gui import theme
from cdvec_gui.labels import paragraph
from cdvec_gui.roles import pair_changes, recognised_pair
from cdvec_gui.workspace import Workspace

LANE = "recognising roles"


class RoleOffer(QFrame):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._looked_at: object = None
        self._roles: dict[str, Role] = {}
        self.sentence, self.accept = paragraph(), QPushButton("Use These Roles")
        self.accept.clicked.connect(self._accept)
        theme.set_tone(self, "notice")
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 6, 8, 8)
        column.addWidget(self.sentence)
        column.addWidget(self.accept)
        self.hide()

    def redraw(self) -> None:
        signals, entry = self._workspace.signals, self._workspace.document.entry
        channels, pair = signals.channels, signals.pair
        if (channels, pair) == self._looked_at:
            return
        self._workspace.tasks.cancel(LANE)
        self._looked_at = None
        self._offer({})
        if entry and not entry.sources[0].example and (pair or signals.problem):
            self._looked_at = channels, pair
            self._workspace.tasks.run(
                LANE,
                lambda job: recognised_pair(channels, pair, job.progress),
                self._offer,
                on_error=lambda _unreadable: None,
            )

    def _offer(self, roles: dict[str, Role]) -> None:
        self._roles = roles
        looks = (
            f"“{shortened(name)}” looks like {ROLE_NOUNS[role]}" for name, role in roles.items()
        )
        self.sentence.setText(", and ".join(looks) + ".")
        self.setVisible(bool(roles))

    def _accept(self) -> None:
        document, recording = self._workspace.document, self._workspace.signals.recording
        if document.entry is not None and recording is not None and self._roles:
            x, y = self._roles
            changes = pair_changes(document.entry, recording, x, y, self._roles)
            document.edit_entry("Set the roles", **changes)
