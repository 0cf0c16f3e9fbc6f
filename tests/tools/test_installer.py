"""uv gets pip's settings, and pip takes over when it must."""

import os
import re
import subprocess
import sys

import pytest

from tools import install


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
