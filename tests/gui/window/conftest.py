import pytest
from PySide6.QtWidgets import QMessageBox

from tests.gui.window.user import User, write_person


@pytest.fixture
def user(qtbot, monkeypatch):
    """Someone in front of the main window, which shows the demo."""
    user = User(qtbot, monkeypatch)
    monkeypatch.setattr(QMessageBox, "exec", lambda box: user.reply_to(box))
    user.launch()
    yield user
    user.answers = ["Don't Save"]
    user.quit()


@pytest.fixture(scope="session")
def person(tmp_path_factory):
    """Three minutes of ECG, breathing and a dead channel, as a CSV file."""
    return write_person(tmp_path_factory.mktemp("recordings") / "p01.csv", 180)
