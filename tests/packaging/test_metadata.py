import ast
import re
import runpy
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import cdvec
from cdvec_gui import launch

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
DIRECT = {canonicalize_name(Requirement(line).name) for line in PROJECT["dependencies"]}


def imported_names():
    for source in (*ROOT.glob("core/cdvec/**/*.py"), *ROOT.glob("cdvec_gui/**/*.py")):
        for node in ast.walk(ast.parse(source.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module.partition(".")[0]


def test_nothing_is_imported_that_only_a_developer_has():
    notices = runpy.run_path(str(ROOT / "packaging" / "notices.py"))
    shipped = {library.name for library in notices["libraries"]()}
    optional = {"distributed", "jax", "pyedflib"}
    foreign = set(imported_names()) - sys.stdlib_module_names - {"cdvec", "cdvec_gui"} - optional
    homes = packages_distributions()
    assert "numpy" in foreign
    assert {name for name in foreign if shipped.isdisjoint(homes[name])} == set()


def test_the_notices_list_every_dependency_and_none_is_under_the_gpl_alone():
    page = (ROOT / "docs" / "notices.md").read_text("utf-8")
    listed = dict(re.findall(r"^\| (\S+) \| (.+) \|$", page, re.MULTILINE))
    assert set(map(canonicalize_name, listed)) >= DIRECT, "run packaging/notices.py"
    assert [name for name, terms in listed.items() if "GPL" in terms and "LGPL" not in terms] == []


def test_the_citation_names_this_version():
    assert f"\nversion: {cdvec.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def test_a_subcommand_runs_without_a_console(monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        patch.setattr(sys, "stderr", None)
        status = launch.main(["simulate", "henon", "--samples", "500", "-o", f"{tmp_path}/a.csv"])
        sys.stdout.close()
        sys.stderr.close()
    assert (status, (tmp_path / "a.csv").exists()) == (0, True)
