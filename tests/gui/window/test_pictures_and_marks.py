import re
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from cdvec_gui.exporting.pictures import image_of, save_picture
from tests.gui.traces import gestures


def from_plot_menu(plot, text):
    gestures.pick(gestures.right_click(plot, plot.rect().center()), text)


@pytest.mark.parametrize("suffix", [".png", ".svg", ".pdf"])
def test_a_plot_is_saved_from_its_menu(user, tmp_path, suffix):
    user.analyse()
    plot = user.window.result.plots["y_to_x"]
    user.will_pick(path := tmp_path / f"vector{suffix}")
    from_plot_menu(plot, "Save Picture…")
    if suffix == ".png":
        assert QImage(str(path)).size() == plot.size() * 4
    elif suffix == ".svg":
        assert "Breathing → Heart" in "".join(ElementTree.parse(path).getroot().itertext())
    else:
        assert path.read_bytes().startswith(b"%PDF")


def test_no_line_of_a_drawing_is_stretched_with_the_datas_units(user, tmp_path):
    """Word and many other programs ignore an SVG's wish to keep a line's width."""
    user.analyse()
    save_picture(user.window.result.plots["y_to_x"], tmp_path / "vector.svg")
    scales = [
        re.findall(r"[-\d.e+]+", group.get("transform", "1,0,0,1").removeprefix("matrix"))[:4]
        for group in ElementTree.parse(tmp_path / "vector.svg").iterfind(".//{*}g")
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
