import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from cdvec_gui.exporting.pictures import image_of
from tests.gui.traces import gestures


def from_plot_menu(plot, text):
    gestures.pick(gestures.right_click(plot, plot.rect().center()), text)


def test_a_plot_is_saved_from_its_menu_in_each_format(user, tmp_path):
    user.workspace.document.edit_settings("Shorten", duration_s=120)
    user.analyse()
    plot = user.window.result.plots["y_to_x"]
    for suffix in (".png", ".svg", ".pdf"):
        user.will_pick(tmp_path / f"vector{suffix}")
        size = plot.size()
        from_plot_menu(plot, "Save Picture…")
        assert suffix != ".png" or QImage(str(tmp_path / "vector.png")).size() == size * 4
    assert (tmp_path / "vector.pdf").read_bytes().startswith(b"%PDF")
    drawing = ElementTree.parse(tmp_path / "vector.svg")
    assert "Breathing → Heart rhythm" in "".join(drawing.getroot().itertext())
    # Word and many other programs would stretch a line's width along with the data's units.
    scales = [
        re.findall(r"[-\d.e+]+", group.get("transform", "1,0,0,1").removeprefix("matrix"))[:4]
        for group in drawing.iterfind(".//{*}g")
        if group.get("stroke") != "none" and group.findall("{*}path") + group.findall("{*}polyline")
    ]
    assert len(scales) > 3
    assert np.abs(np.array(scales, dtype=float)).max() == 1


def test_lines_are_as_bold_in_a_picture_as_on_screen(user):
    def ink(image):
        grey = image.convertToFormat(QImage.Format.Format_Grayscale8)
        rows = np.array(grey.constBits()).reshape(grey.height(), -1)
        return 255 - rows[:, : grey.width()].mean()

    plot = user.window.traces.plot
    assert ink(image_of(plot)) == pytest.approx(ink(plot.grab().toImage()), rel=0.3)


def test_the_traces_go_to_the_clipboard(user):
    from_plot_menu(user.window.traces.plot, "Copy Picture")
    image = QApplication.clipboard().image()
    QApplication.clipboard().clear()
    assert len({image.pixel(x, image.height() // 3) for x in range(image.width())}) > 2


def test_marks_go_out_and_come_back_as_one_undo_step(user, tmp_path):
    for start_s in (10, 30):
        user.brush(start_s, start_s + 5)
    drawn = [(mark.start_s, mark.end_s) for mark in user.entry.marks]
    user.will_pick(tmp_path / "marks.csv")
    user.menu("Export", "Marks and Periods…")
    user.wait()
    for _ in drawn:
        user.press("Ctrl+Z")
    user.menu("Marks", "Import Marks and Periods…")
    user.wait()
    assert [(mark.start_s, mark.end_s) for mark in user.entry.marks] == drawn
    user.press("Ctrl+Z")
    assert user.entry.marks == ()


def test_marks_are_not_exported_over_the_recording(user, person):
    user.open(person)
    user.brush(10, 15)
    before = person.read_bytes()
    user.menu("Export", "Marks and Periods…")
    user.wait()
    assert ("never overwritten" in user.banner, person.read_bytes()) == (True, before)
