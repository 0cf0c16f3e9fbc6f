"""pyproject.toml, the lock, environment.yml and the set-up agree with the code."""

import ast
import os
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tools import install, lock

from .project import NOTEBOOKS, ROOT, cells, read

PROJECT = tomllib.loads(read("pyproject.toml"))["project"]
EXTRAS = {"": PROJECT["dependencies"], **PROJECT["optional-dependencies"]}


def requirements(*extras):
    lines = [line for extra in extras for line in EXTRAS[extra]]
    return {line for line in lines if not line.startswith(PROJECT["name"])}


def names(*extras):
    return {Requirement(line).name for line in requirements(*extras)}


def imported(sources):
    """The distributions that this code imports."""
    modules = set()
    for node in (node for source in sources for node in ast.walk(ast.parse(source))):
        if isinstance(node, ast.Import):
            modules |= {alias.name.split(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and not node.level:
            modules.add(node.module.split(".")[0])
    modules -= {"bo", "tools", "benchmarks", *sys.stdlib_module_names}
    known = packages_distributions()
    return {canonicalize_name(known.get(module, [module])[0]) for module in modules}


def test_everything_that_is_imported_is_declared():
    in_a_kernel = {ROOT / "bo/notebook/sliders.py", ROOT / "bo/notebook/report.py"}
    core = set(ROOT.glob("bo/**/*.py")) - in_a_kernel
    assert imported(map(read, core)) <= names("")
    code = [cell.source for path in NOTEBOOKS for cell in cells(path, "code")]
    in_notebooks = [*code, *map(read, in_a_kernel)]
    assert imported(in_notebooks) <= names("", "figures")  # all that `make run` installs
    rest = [
        p
        for part in ("bo", "tools", "benchmarks", "tests")
        for p in ROOT.glob(f"{part}/**/*.py")
    ]
    assert imported(map(read, rest)) <= names(*EXTRAS)


def test_the_lock_holds_every_requirement_and_no_address():
    text = read("requirements.lock")
    locked = re.findall(r"^([\w-]+)==(\S+)", text, re.M)
    for requirement in map(Requirement, requirements(*EXTRAS)):
        versions = [version for name, version in locked if name == requirement.name]
        assert versions and all(version in requirement.specifier for version in versions)
    assert "://" not in text


def test_only_the_lock_holds_packages_back():
    """uv would apply limits from pyproject.toml to `make test-latest` too."""
    assert "uv" not in tomllib.loads(read("pyproject.toml"))["tool"]
    for limit in map(Requirement, lock.HELD_BACK):
        locked = re.search(rf"^{limit.name}==(\S+)", read("requirements.lock"), re.M)
        assert locked[1] in limit.specifier


def test_conda_gets_what_the_notebooks_need():
    *conda, pip = yaml.safe_load(read("environment.yml"))["dependencies"]
    listed = {line.replace("matplotlib-base", "matplotlib") for line in conda}
    needed = requirements("", "figures", "notebooks")
    assert listed == needed | {"python=3.12", "make", "pip"}
    assert pip == {"pip": ["--editable .[dev,book]"]}
    assert needed | requirements("dev", "book") == requirements(*EXTRAS)


def test_binder_reads_the_environment(monkeypatch):
    from repo2docker.buildpacks import CondaBuildPack

    monkeypatch.chdir(ROOT)
    pack = CondaBuildPack("base")
    assert pack.detect() and pack.python_version == "3.12" in lock.PYTHONS
    scripts = [script for _, script in pack.get_assemble_scripts()]  # with the clone there
    assert any("environment.yml" in script for script in scripts)


def test_the_workflow_covers_macos_and_the_supported_pythons():
    jobs = yaml.safe_load(read(".github/workflows/ci.yml"))["jobs"]
    matrix = jobs["test"]["strategy"]["matrix"]
    assert tuple(matrix["python"]) == lock.PYTHONS and "macos-latest" in matrix["os"]
    assert tuple(line.split(" :: ")[-1] for line in PROJECT["classifiers"]) == lock.PYTHONS
    assert jobs["test"]["steps"][0]["with"]["fetch-depth"] == 0  # or no release is tested
    assert all("timeout-minutes" in job for job in jobs.values())
    assert {"run": "make test-conda"} in jobs["conda"]["steps"]
    for target in ("exercises", "browser"):
        assert {"run": f"make test-{target}"} in jobs["readers"]["steps"]


def test_uv_is_given_pips_settings(tmp_path):
    (tmp_path / "pip.conf").write_text(
        "[global]\nindex-url = https://a.example/simple\ncert = /my certs/ca.pem\n"
        "[install]\nextra-index-url =\n  https://b.example\n  https://c.example\n"
    )
    environment = {k: v for k, v in os.environ.items() if not k.startswith("PIP_")}
    environment |= {"PIP_CONFIG_FILE": str(tmp_path / "pip.conf"), "PIP_TIMEOUT": "7"}
    command = [sys.executable, "-m", "pip", "config", "list"]
    listing = subprocess.check_output(command, env=environment, text=True)
    ours = [
        line for line in listing.splitlines() if re.search(r"example|my certs|:env:", line)
    ]
    settings = install.uv_settings("\n".join(ours))
    assert settings["UV_DEFAULT_INDEX"] == "https://a.example/simple"
    assert settings["UV_INDEX"] == "https://b.example https://c.example"
    assert (settings["SSL_CERT_FILE"], settings["UV_HTTP_TIMEOUT"]) == (
        "/my certs/ca.pem",
        "7",
    )


def test_the_environment_overrides_the_file_and_odd_settings_go_to_pip():
    listing = ":env:.index-url='https://b.example'\nglobal.index-url='https://a.example'"
    assert install.uv_settings(listing)["UV_DEFAULT_INDEX"] == "https://b.example"
    assert install.uv_settings("global.no-index='true'") is None


def test_pip_takes_over_when_uv_cannot(tmp_path, monkeypatch, capsys):
    commands = []

    def run(command, **options):
        commands.append(command)
        failed = str(command[0]).endswith("uv")
        return subprocess.CompletedProcess(command, failed, "", "no route to the index")

    monkeypatch.setattr(install.subprocess, "run", run)
    monkeypatch.setattr(install.subprocess, "call", lambda command: run(command).returncode)
    assert install.install(tmp_path, "figures")
    assert commands[-3][:3] == [tmp_path / "bin/python", "-m", "ensurepip"]
    assert "no route to the index" in capsys.readouterr().out
    assert commands[-1][1:4] == ["-m", "pip", "install"]
    assert commands[-1][-4:] == [
        "--constraint",
        "requirements.lock",
        "--editable",
        ".[figures]",
    ]


def test_a_python_without_pip_is_told_what_to_install(tmp_path, monkeypatch):
    failed = subprocess.CompletedProcess([], 1, "", "No module named pip")
    monkeypatch.setattr(install.subprocess, "run", lambda *_, **options: failed)
    with pytest.raises(SystemExit, match="python3-venv"):
        install.install(tmp_path, "figures")
