"""What ./run does about Qt's system libraries, with stand-ins for apt-get and sudo."""

import os
import runpy
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks Qt's libraries")

RUN = Path(__file__).resolve().parents[2] / "run"
BY_HAND = "sudo apt-get update -qq && sudo apt-get install -y -qq libxcb-cursor0"


@pytest.fixture
def see_to_libraries(tmp_path, monkeypatch):
    """Acts as a user who lacks one library and has these programs. Gives the commands run."""
    log = tmp_path / "log"
    log.touch()
    see_to = runpy.run_path(str(RUN))["see_to_qt_libraries"]
    see_to.__globals__["loads"] = lambda library: library != "libxcb-cursor.so.0"
    see_to.__globals__["has_font"] = lambda: True
    monkeypatch.setenv("PATH", str(tmp_path))

    def act(user_id, **statuses):
        monkeypatch.setattr(os, "geteuid", lambda: user_id)
        for name, status in {"true": 0, **statuses}.items():
            program = tmp_path / name.replace("_", "-")
            script = f'#!/bin/sh\necho {program.name} "$@" >>"{log}"\necho noise\nexit {status}\n'
            program.write_text(script, "utf-8")
            program.chmod(0o755)
        see_to()
        return log.read_text("utf-8").splitlines()

    return act


@pytest.mark.parametrize(
    ("user_id", "programs", "command"),
    [
        (0, {"apt_get": 0}, "apt-get install -y -qq libxcb-cursor0"),
        (1000, {"apt_get": 0, "sudo": 0}, "sudo -n apt-get install -y -qq libxcb-cursor0"),
        (0, {"dnf": 0}, "dnf install -y xcb-util-cursor"),
    ],
)
def test_libraries_are_installed_where_allowed(see_to_libraries, capfd, user_id, programs, command):
    assert see_to_libraries(user_id, **programs)[-1] == command
    printed = capfd.readouterr()
    assert printed.out == ""
    assert "Install them with" not in printed.err


@pytest.mark.parametrize(
    ("user_id", "programs"),
    [(1000, {"apt_get": 0, "sudo": 1}), (1000, {"apt_get": 0}), (0, {"apt_get": 100})],
    ids=["sudo wants a password", "no sudo", "apt-get fails"],
)
def test_otherwise_the_command_is_printed(see_to_libraries, capfd, user_id, programs):
    see_to_libraries(user_id, **programs)
    printed = capfd.readouterr()
    assert printed.out == ""
    assert BY_HAND in printed.err


def test_an_unknown_system_is_told_the_names(see_to_libraries, capfd):
    assert see_to_libraries(0) == []
    assert "libxcb-cursor0" in capfd.readouterr().err
