import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.skipif(sys.platform != "linux", reason="the installer is for Linux desktops")
def test_the_installer_adds_an_entry_and_takes_it_away(tmp_path):
    bundle, home = tmp_path / "my $ 100% programs", tmp_path / "home"
    shutil.copytree(ROOT / "packaging" / "linux", bundle)
    shutil.copy(ROOT / "resources" / "icon.svg", bundle)
    variables = {"HOME": str(home), "PATH": os.environ["PATH"]}
    subprocess.run([bundle / "install.sh"], env=variables, check=True)
    entry = (home / ".local/share/applications/cdvec.desktop").read_text("utf-8").splitlines()
    assert [line for line in entry if line.startswith("Exec=")] == [
        rf'Exec="{tmp_path}/my \\$ 100%% programs/cdvec" %F'
    ]
    assert (home / ".local/bin/cdvec").readlink() == bundle / "cdvec"
    assert "*.cdvec" in (home / ".local/share/mime/packages/cdvec-study.xml").read_text("utf-8")
    subprocess.run([bundle / "install.sh", "--remove"], env=variables, check=True)
    assert list(home.rglob("*cdvec*")) == []
