"""make's environment survives a move. `make test-install` tries the real packages."""

import os
import shutil
import subprocess
import venv
from pathlib import Path

import pytest

from tools import environment

from .. import project
from ..project import long
from .waiting import while_another_waits

# In place of the installer, which needs a network. It leaves what a real one would.
INSTALL = """
import os, sysconfig
from pathlib import Path

LOCK = "requirements.lock"
MARK = "made-by-make"

def install(folder, extras):
    print("installed", extras)
    folder = folder.absolute()
    packages = sysconfig.get_path("purelib", "venv", {"base": folder})
    Path(packages, "bo.pth").unlink(missing_ok=True)
    Path(packages, "bo.pth").write_text(os.getcwd())
    return True
"""


def set_up(folder, *arguments):
    return project.make(folder, "VENV=.venv", ".venv/installed-figures", *arguments)


def output(*command):
    return subprocess.check_output(command, cwd="/", encoding="utf-8").strip()


def source_of_bo(folder):
    code = "import importlib.util as u; print(u.find_spec('bo').origin)"
    return Path(output(folder / ".venv/bin/python", "-I", "-c", code)).parents[1]


@pytest.fixture
def folder(tmp_path):
    folder = project.copy(tmp_path / "original")
    (folder / "tools/install.py").write_text(INSTALL)
    return folder


@pytest.mark.parametrize(
    "command", [["mv"], *(long(["cp", how]) for how in ("-R", "-pR", "-RL"))], ids=" ".join
)
def test_a_moved_or_copied_folder_runs_its_own_code(folder, command):
    assert "installed figures" in set_up(folder).stdout
    subprocess.run([*command, folder, new := folder.with_name("it's moved")], check=True)
    assert "installed figures" not in set_up(new).stdout  # so it needs no network
    assert source_of_bo(new) == new and not (new / "build/kept").exists()
    assert not folder.exists() or source_of_bo(folder) == folder


def state(environment):
    files = (path for path in environment.rglob("*") if "__pycache__" not in path.parts)
    return {
        path: (path.lstat().st_mtime_ns, path.is_symlink() or path.read_bytes())
        for path in files
        if path.is_symlink() or path.is_file()
    }


@pytest.mark.parametrize("other_packages", [long(False), True])
@pytest.mark.parametrize("how", ["symbolic link", "hard links"])
def test_another_copys_environment_is_never_changed(folder, how, other_packages):
    set_up(folder)
    before, new = state(folder / ".venv"), folder.with_name("second")
    shutil.copytree(folder, new, ignore=shutil.ignore_patterns(".venv"))
    if how == "symbolic link":
        (new / ".venv").symlink_to(folder / ".venv")
    else:
        shutil.copytree(folder / ".venv", new / ".venv", True, copy_function=os.link)
    if other_packages:
        (new / "requirements.lock").write_text("numpy==2.0")
    said = set_up(new).stdout
    assert ("installed figures" in said) == other_packages, said
    assert state(folder / ".venv") == before
    assert (source_of_bo(folder), source_of_bo(new)) == (folder, new)


def test_another_copys_environment_is_not_moved_away(folder):
    set_up(folder)
    before, new = state(folder / ".venv"), project.copy(folder.with_name("second"))
    result = project.make(
        new, "VENV=../original/.venv", "../original/.venv/installed-figures"
    )
    assert result.returncode and "leaves it alone" in result.stdout
    assert state(folder / ".venv") == before


@pytest.mark.parametrize("exists", [True, False])
def test_a_link_to_an_empty_folder_is_used_and_a_dead_one_replaced(folder, exists):
    elsewhere = folder.with_name("scratch")
    if exists:
        elsewhere.mkdir()
    (folder / ".venv").symlink_to(elsewhere)
    assert "installed figures" in set_up(folder).stdout and source_of_bo(folder) == folder
    assert "installed figures" not in set_up(folder).stdout
    assert (folder / ".venv").is_symlink() == exists


def test_an_environment_that_leads_to_another_folder_is_put_aside(folder):
    set_up(folder)
    next(folder.glob(".venv/lib/*/site-packages/bo.pth")).write_text(str(folder))
    new = folder.rename(folder.with_name("moved"))
    assert "build/kept/venv-1" in set_up(new).stdout and source_of_bo(new) == new


@project.needs_utf8
@pytest.mark.parametrize(("name", "value"), [long("LC_ALL", "C"), ("PYTHONSAFEPATH", "1")])
def test_a_setting_does_not_make_a_sound_environment_look_broken(
    folder, monkeypatch, name, value
):
    folder = folder.rename(folder.with_name("é"))
    monkeypatch.setenv(name, value)
    assert "installed figures" in set_up(folder).stdout
    assert "installed figures" not in set_up(folder).stdout


def test_a_changed_lock_is_installed_whatever_its_date(folder):
    set_up(folder)
    (folder / "requirements.lock").write_text("numpy==2.0")
    os.utime(folder / "requirements.lock", (0, 0))
    assert "installed figures" in set_up(folder).stdout


@pytest.mark.parametrize(("where", "is_seen"), [(".venv", False), ("none", True)])
def test_an_inherited_path_hides_no_locked_package(folder, monkeypatch, where, is_seen):
    monkeypatch.setenv("PYTHONPATH", "/cluster")
    (folder / "show.mk").write_text("include Makefile\nshow:\n\t@echo $$PYTHONPATH\n")
    said = project.make(folder, "-f", "show.mk", "show", f"VENV={where}").stdout
    assert ("/cluster" in said) == is_seen


def test_a_folder_that_can_hold_no_environment_gets_the_same_line_each_time(folder):
    folder = folder.rename(folder.with_name("a:b"))
    for _ in range(2):
        line, _ = set_up(folder).stdout.splitlines()  # the last is make's
        assert "PATH separator" in line and "VENV=" in line


def lose_the_python(environment):
    for link in environment.glob("bin/python*"):
        link.unlink()
        link.symlink_to("/upgraded/away/python3")


def test_after_an_upgrade_the_environment_is_made_again(folder):
    set_up(folder)
    (folder / ".venv/notes.txt").write_text("mine")
    lose_the_python(folder / ".venv")
    assert "installed figures" in set_up(folder).stdout and source_of_bo(folder) == folder
    assert (folder / "build/kept/venv-1/notes.txt").read_text() == "mine"


def test_a_readers_own_broken_environment_is_left_alone(folder):
    venv.create(folder / ".venv", symlinks=True)
    assert set_up(folder).returncode == 0
    lose_the_python(folder / ".venv")
    before = sorted(folder.glob(".venv/**/*"))
    result = set_up(folder)
    assert result.returncode and "make did not create it" in result.stdout
    assert sorted(folder.glob(".venv/**/*")) == before


@pytest.mark.parametrize("switch", [True, False])
def test_another_version_is_taken_only_if_the_reader_names_it(switch, monkeypatch):
    monkeypatch.setattr(environment, "version", lambda python: str(python).encode())
    assert environment.is_usable(Path("another"), switch) != switch


def test_a_named_python_of_another_version_fails_makes_check(folder):
    set_up(folder)
    (other := folder / "python2").write_text("#!/bin/sh\necho 2.7\n")
    other.chmod(0o755)
    check = [".venv/bin/python", "-m", "tools.environment", "--check"]
    for named, fails in (".venv/bin/python", 0), (other, 1):
        result = subprocess.run([*check, ".venv/installed-figures", named], cwd=folder)
        assert result.returncode == fails


def test_a_failed_installation_is_tried_again(folder):
    failing = INSTALL.replace("return True", "return False")
    (folder / "tools/install.py").write_text(failing)
    assert "could not be installed" in set_up(folder).stdout
    (folder / "tools/install.py").write_text(INSTALL)
    assert "installed figures" in set_up(folder).stdout


def test_a_second_set_up_waits(results, monkeypatch):
    for name in "pyproject.toml", "requirements.lock":
        Path(name).touch()
    monkeypatch.setattr(environment, "install", lambda folder, extra: True)
    with while_another_waits(
        Path("build/env"), environment.set_up, Path("env"), "a", False
    ):
        assert not Path("env").exists()
    assert Path("env/installed-a").exists()


@pytest.mark.install
def test_a_moved_folder_runs_notebooks_without_a_network(tmp_path, monkeypatch):
    assert set_up(project.copy(tmp_path / "old")).returncode == 0
    folder = Path(shutil.move(tmp_path / "old", tmp_path / "new"))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    result = project.make(folder, "VENV=.venv", "run", "NOTEBOOK=hilbert")
    assert result.returncode == 0 and "Installing" not in result.stdout, result.stdout
    assert source_of_bo(folder) == folder
    assert str(folder) in output(folder / ".venv/bin/pip", "--version")
    activated = output(
        "bash", "-c", '. "$1"; command -v python', "bash", folder / ".venv/bin/activate"
    )
    assert activated == str(folder / ".venv/bin/python")
