import numpy as np
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QComboBox, QDialog

from cdvec.io.formats import read_file
from cdvec.io.formats.choices import NO_CHOICES, ImportChoices
from cdvec.io.formats.tables import decoding
from cdvec.model.errors import CdvecError
from cdvec_gui.importing import ask_import_choices
from cdvec_gui.importing.dialog import ImportDialog
from tests.core.io.formats.tables.sheets import (
    COUNT,
    ECG,
    HEADER,
    assert_signals,
    cells,
    text,
    write,
)
from tests.core.io.formats.tables.software import workbook
from tests.gui.driving import settle

SIGNALS = [row[1:] for row in cells()]
UNTIMED = text(SIGNALS, header=HEADER[1:])
IN_MS = text(cells([str(4 * row) for row in range(COUNT)]), header=["Time", *HEADER[1:]])


def problem_with(path):
    try:
        read_file(path)
    except CdvecError as error:
        return error
    return None


@pytest.fixture
def show(qtbot, workspace, tmp_path):
    dialogs = []

    def show(content, name="table.csv", current=NO_CHOICES):
        path = write(tmp_path, content, name)
        dialog = ImportDialog(workspace.window, path, problem_with(path), current)
        dialogs.append(dialog)
        dialog.show()
        dialog.activateWindow()
        qtbot.waitUntil(dialog.isActiveWindow)
        settle(qtbot, workspace)
        return dialog

    yield show
    for dialog in dialogs:
        dialog.close()


@pytest.fixture
def press(qtbot, workspace):
    """Type text, or press a key, in a field or wherever the focus is."""

    def press(keys, field=None):
        field = field or QApplication.focusWidget()
        field.setFocus()
        if isinstance(keys, str):
            for key in keys:
                qtbot.keyClicks(field, key)
                settle(qtbot, workspace)
        else:
            qtbot.keyClick(field, keys)
        settle(qtbot, workspace)

    return press


def is_accepted(dialog):
    return not dialog.isVisible() and dialog.result() == QDialog.DialogCode.Accepted


@pytest.mark.parametrize(("typed", "rate"), [("250", 250), ("51,2", 51.2), ("0.05", 0.05)])
def test_a_rate_is_typed_and_entered(show, press, typed, rate):
    dialog = show(UNTIMED)
    assert "sampling rate" in dialog.reason.text()
    assert "--rate" not in dialog.reason.text()
    assert not dialog.open_button.isEnabled()
    assert len(dialog.traces.plotItem.listDataItems()) == 2
    press(typed)
    assert f"2 signals at {rate} Hz" in dialog.status.text()
    press(Qt.Key.Key_Return)
    assert is_accepted(dialog)
    assert dialog.choices == ImportChoices(rate_hz=rate)


def test_enter_does_nothing_while_the_reading_fails(show, press):
    dialog = show(UNTIMED)
    press(Qt.Key.Key_Return)
    assert dialog.isVisible()


def test_the_best_reading_is_filled_in(show, press, tmp_path):
    dialog = show("Rest\n\n" + IN_MS)
    form = dialog.form
    assert form.header_row.value() == 3
    assert (form.time_column.currentText(), form.time_unit.currentData()) == ("1: Time", None)
    assert not dialog.open_button.isEnabled()
    press("M", form.time_unit)
    assert (form.rate.value(), form.rate.isEnabled()) == (250, False)
    press(Qt.Key.Key_Up, form.time_unit)
    assert form.rate.value() == 0.25
    press(Qt.Key.Key_Down)
    press(Qt.Key.Key_Return)
    assert is_accepted(dialog)
    assert_signals(read_file(tmp_path / "table.csv", dialog.choices))


def test_signals_are_ticked_by_keyboard(show, press):
    dialog = show(text())
    dialog.form.signals.setCurrentRow(0)
    press(Qt.Key.Key_Space, dialog.form.signals)
    assert dialog.choices.signal_columns == (3,)
    assert len(dialog.traces.plotItem.listDataItems()) == 1
    press(Qt.Key.Key_Down)
    press(Qt.Key.Key_Space)
    assert "at least one" in dialog.status.text()
    assert not dialog.open_button.isEnabled()


def test_a_broken_time_column_can_be_set_aside(show, press):
    dialog = show(text(cells() + cells()))
    assert not dialog.open_button.isEnabled()
    press(Qt.Key.Key_Up, dialog.form.time_column)
    press(Qt.Key.Key_End, dialog.form.rate)
    press("250", dialog.form.rate)
    assert dialog.status.text().startswith("2 signals at 250 Hz, 4.8 s long.")


def test_another_sheet(show, press):
    dialog = show(workbook(Rest=[HEADER, *cells()], Task=[["A", "B"], *SIGNALS]), "book.xlsx")
    press(Qt.Key.Key_Down, dialog.form.sheet)
    assert dialog.rows.item(0, 0).text() == "A"
    assert not dialog.open_button.isEnabled()


def test_a_fault_beyond_the_preview_stops_the_dialog_from_closing(show, press, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_CHARACTERS", 1000)
    dialog = show(IN_MS + IN_MS.partition("\n")[2], current=ImportChoices(time_unit="ms"))
    assert "going by the first" in dialog.status.text()
    press(Qt.Key.Key_Return, dialog.form.time_unit)
    assert dialog.isVisible()
    assert not dialog.open_button.isEnabled()


def test_accepted_choices_are_offered_for_the_next_file_like_it(show, press):
    show(UNTIMED)
    press("128")
    press(Qt.Key.Key_Return)
    like = show(text(SIGNALS[50:], header=HEADER[1:]), "next.csv")
    assert like.form.rate.value() == 128
    assert like.recalled.isVisible()
    like.reject()
    unlike = show(text(SIGNALS, header=["EMG", "Flow"]), "other.csv")
    assert unlike.choices == NO_CHOICES
    assert not unlike.recalled.isVisible()


@pytest.mark.parametrize("stored", ["{", "[]"])
def test_a_damaged_memory_is_replaced(show, press, private_state, stored):
    write(private_state, stored, "import-choices.json")
    show(UNTIMED)
    press("128")
    press(Qt.Key.Key_Return)
    assert show(UNTIMED).choices.rate_hz == 128


def test_an_array_file_is_asked_only_for_its_rate(show, press, tmp_path):
    np.save(tmp_path / "made.npy", ECG)
    dialog = show((tmp_path / "made.npy").read_bytes(), "array.npy")
    assert not [box for box in dialog.findChildren(QComboBox) if box.isVisible()]
    assert not dialog.open_button.isEnabled()
    press("250")
    press(Qt.Key.Key_Return)
    assert is_accepted(dialog)
    assert dialog.choices == ImportChoices(rate_hz=250)


def test_it_is_plain_named_and_fits_a_small_screen(show):
    name = "<b>" + "long " * 80
    dialog = show(text(cells(), header=["<i>Ramp</i>", name, "Resp"]))
    assert "<i>Ramp</i>" in dialog.reason.text()
    assert dialog.reason.textFormat() == dialog.status.textFormat() == Qt.TextFormat.PlainText
    assert dialog.width() <= 1366
    assert dialog.height() <= 700
    fields = dialog.findChildren(QComboBox) + dialog.findChildren(QAbstractSpinBox)
    assert all(field.accessibleName() for field in [*fields, dialog.rows, dialog.traces])


@pytest.mark.parametrize(
    ("key", "answer"), [(Qt.Key.Key_Escape, None), (Qt.Key.Key_Return, ImportChoices(rate_hz=9))]
)
def test_the_answer_goes_back_to_the_caller(qtbot, workspace, tmp_path, key, answer):
    QTimer.singleShot(0, lambda: qtbot.keyClick(QApplication.activeModalWidget(), key))
    path = write(tmp_path, UNTIMED)
    assert ask_import_choices(workspace.window, path, None, ImportChoices(rate_hz=9)) == answer
    settle(qtbot, workspace)


@pytest.mark.parametrize("name", ["ecg.csv", "ecg.npy"])
def test_a_typed_rate_shows_the_heart_rate_that_it_implies(show, press, tmp_path, name):
    ecg = np.exp(-((np.arange(3000) % 80 / 1.5 - 9) ** 2)) + 0.01 * np.sin(np.arange(3000))
    np.save(tmp_path / "saved.npy", ecg)
    as_text = "ECG\n" + "".join(f"{value:.4f}\n" for value in ecg)
    dialog = show(as_text if name == "ecg.csv" else (tmp_path / "saved.npy").read_bytes(), name)
    press("100")
    assert "75 heartbeats a minute." in dialog.status.text()
    press("0")
    assert "not possible" in dialog.status.text()


def test_a_list_of_beats_shows_no_rate(show):
    dialog = show("RR (ms)\n" + "812\n790\n845\n" * 20)
    assert "1 signal with one value a beat" in dialog.status.text()
    assert dialog.form.rate.value() == 0
