import json
import os
import subprocess
import tempfile
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture(scope="session", autouse=True)
def program(tmp_path_factory):
    folder = tmp_path_factory.mktemp("program")
    subprocess.run(["go", "build", "-o", f"{folder}/", "./cmd/switchyard"],
                   cwd=ROOT, check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", str(folder), prepend=os.pathsep)
        patch.setenv("PYTHONPATH", str(ROOT / "clients/python/src"))
        yield


@pytest.fixture(autouse=True)
def temporary(tmp_path, monkeypatch):
    """Every test runs in a folder of its own, and must leave no litter."""
    folder = tmp_path / "temporary"
    folder.mkdir()
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", None)
    yield folder
    assert not list(folder.iterdir())


@pytest.fixture
def karate():
    return nx.read_edgelist("examples/karate.txt", nodetype=int)


@pytest.fixture
def command():
    def run(*args):
        out = subprocess.run(["switchyard", *args, "--seed=1"], check=True,
                             capture_output=True, text=True).stdout
        return json.loads(out) if "--json" in args else [
            line.split("\t")[1:] for line in out.splitlines()[1:]]
    return run
