import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import pytest

import switchyard_graphs as sy

DOCS = Path(__file__).resolve().parents[3] / "docs" / "python.md"
ENDLESS = 10 ** 9


def edges(samples):
    return [list(g.edges) for g in samples]


def running(temporary):
    """The processes whose working folder is within the temporary one."""
    found = []
    for link in Path("/proc").glob("[0-9]*/cwd"):
        try:
            if os.readlink(link).startswith(str(temporary)):
                found.append(link)
        except OSError:
            pass
    return found


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize("code", re.findall(
    r"(?ms)^```python\n(.*?)^```$", DOCS.read_text("utf-8")),
    ids=lambda code: "example")
def test_the_manual(code):
    exec(code, {})


def test_notices_point_at_the_caller_once(karate):
    karate.add_edge(0, 0)
    for call in (lambda: list(sy.sample(karate, 3)),
                 lambda: sy.compare(karate, "edges", n=3, func=len)):
        with pytest.warns(sy.Notice) as caught:
            call()
        assert [(str(w.message), w.filename) for w in caught] == [
            ("graph: dropped 1 loop", __file__)]


def test_errors_have_the_programs_message(karate, monkeypatch):
    with pytest.raises(sy.InputError, match="^open absent.txt: no such file"):
        next(sy.sample("absent.txt"))
    for folder in (None, "f"):
        with pytest.raises(sy.InputError, match="number of samples must be"):
            next(sy.sample(karate, 0, folder=folder))
    with pytest.raises(sy.InputError, match="(?s)a.txt.*\n.*b.txt"):
        sy.compare(["a.txt", "b.txt"])
    monkeypatch.setenv("PATH", "")
    with pytest.raises(sy.Error, match="nor on the PATH"):
        sy.compare(karate)


@pytest.mark.parametrize("name", ["-", "--help", "a b; $(c)"])
def test_a_path_is_only_a_path(name):
    shutil.copy("examples/karate.txt", name)
    assert len(next(sy.sample(name, folder="-o")).edges) == 78


def test_variables_do_not_change_the_model(karate, monkeypatch):
    want = edges(sy.sample(karate, seed=1))
    monkeypatch.setenv("SWITCHYARD_DIRECTED", "true")
    monkeypatch.setenv("SWITCHYARD_OUTPUT", "elsewhere")
    assert edges(sy.sample(karate, seed=1)) == want


def test_a_folder_resumes_and_refuses_another_run(karate):
    first = sy.sample(karate, 3, folder="f")
    assert edges(first) == edges(sy.sample(karate, 3, seed=first.seed))
    assert edges(sy.sample(karate, 9, folder="f")) == edges(
        sy.sample(karate, 9, seed=first.seed))
    with pytest.raises(sy.InputError, match="holds a run with --seed"):
        next(sy.sample(karate, 9, seed=first.seed + 1, folder="f"))
    Path("f/sample-000001.syb").write_bytes(b"cut")
    with pytest.raises(sy.Error, match="sample-000001.syb is damaged"):
        list(sy.sample(karate, 3, folder="f"))


def test_samples_of_varying_size_are_decoded():
    g = nx.karate_club_graph()
    samples = list(sy.sample(g, 2000, seed=1, weights="counts", arrays=True))
    assert len(samples) == 2000 and len({len(s.edges) for s in samples}) > 1
    assert {s.weights.sum() for s in samples} == {g.size("weight")}


@pytest.mark.parametrize("folder", [None, "f"])
def test_a_dropped_iterator_leaves_nothing(karate, temporary, folder):
    samples = sy.sample(karate, ENDLESS, folder=folder)
    next(samples)
    assert running(temporary)
    del samples
    assert not running(temporary)
    with sy.sample(karate, ENDLESS, folder=folder) as samples:
        next(samples)
    assert not running(temporary) and not list(samples)


def test_a_killed_program_is_an_error(karate, temporary):
    samples = sy.sample(karate, ENDLESS, arrays=True)
    next(samples)
    os.kill(int(running(temporary)[0].parent.name), signal.SIGKILL)
    with pytest.raises(sy.Error, match="ended with code -9"):
        list(samples)


def python(code, **options):
    return subprocess.Popen([sys.executable, "-c", f"""
import signal, numpy as np, switchyard_graphs as sy
signal.signal(signal.SIGINT, signal.default_int_handler)
g, n = np.eye(30)[::-1], {ENDLESS}
{code}"""], stderr=subprocess.PIPE, text=True, **options)


@pytest.mark.parametrize("send", [os.kill, os.killpg])
@pytest.mark.parametrize("code", [
    "for _ in sy.sample(g, n): pass", "sy.compare(g, n=n)"])
def test_ctrl_c_leaves_nothing(code, send, temporary):
    with python(code, start_new_session=True) as child:
        try:
            until(lambda: running(temporary))
            time.sleep(0.2)  # well into the work
        finally:
            send(child.pid, signal.SIGINT)
        assert child.stderr.read().endswith("KeyboardInterrupt\n")
    assert not running(temporary)


def test_exit_leaves_nothing_and_a_fork_takes_nothing(temporary):
    with python("""
import os, sys
samples = sy.sample(g, n, arrays=True)
next(samples)
if not os.fork():
    sys.exit()
os.wait()
for _ in range(20000): next(samples)""") as child:
        assert child.wait() == 0
    assert not running(temporary)


def test_a_cluster_gives_the_same_and_waiting_shows(karate):
    daemons = [subprocess.Popen(["switchyard", "serve", "--dir=cluster"])]
    try:
        until(Path("cluster/access.json").exists)
        with python("sy.compare(g, n=5, access='cluster/access.json')") as job:
            line = job.stderr.readline()
            daemons.append(subprocess.Popen(
                ["switchyard", "worker", "--access=cluster/worker.json"]))
        assert line.startswith("switchyard: 0 of 5 samples (0%), waiting")
        access = {"access": "cluster/access.json", "seed": 1, "n": 20}
        assert edges(sy.sample(karate, **access)) == edges(
            sy.sample(karate, 20, seed=1))
        assert sy.compare(karate, "triangles", func=len, **access).equals(
            sy.compare(karate, "triangles", func=len, seed=1, n=20))
    finally:
        for daemon in reversed(daemons):
            daemon.terminate()
            daemon.wait()
