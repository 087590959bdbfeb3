import pytest

from benchmarks.validation_page import replace_section


def test_a_section_is_replaced_in_place_and_the_others_are_kept(tmp_path):
    page = tmp_path / "validation.md"
    replace_section("first", "old text", page)
    replace_section("second", "y → x", page)
    before = page.read_text(encoding="utf-8")
    replace_section("first", r"new \1 text", page)
    assert before.index("old text") < before.index("y → x")
    assert page.read_text(encoding="utf-8") == before.replace("old text", r"new \1 text")


def test_a_lost_closing_marker_costs_no_text(tmp_path):
    page = tmp_path / "validation.md"
    page.write_text("<!-- first -->\nmine\n\nsomeone else's", encoding="utf-8")
    with pytest.raises(ValueError, match="Put the marker back"):
        replace_section("first", "new", page)
    assert page.read_text(encoding="utf-8").endswith("someone else's")
