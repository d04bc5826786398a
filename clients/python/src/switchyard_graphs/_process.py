"""Running the program, and leaving nothing behind."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import weakref
from collections import deque
from pathlib import Path
from typing import IO, Mapping, Sequence

from ._errors import Error, InputError, notify

# The other variables would change what is read, drawn or written.
_HONOURED = {"SWITCHYARD_THREADS", "SWITCHYARD_MEMORY", "SWITCHYARD_ACCESS",
             "SWITCHYARD_CHECKPOINT_EVERY"}
_PROGRESS = re.compile(r"[\d,]+ of [\d,]+ \w+ \(\d+%\)")
_STARTED = re.compile(r".*; seed \d+, ")
_LOGGED = re.compile(r"\S+ \[(?:WARN|ERROR)\] +(.*)")
_GRACE = 60  # seconds for the last checkpoint


def program() -> str:
    bundled = Path(__file__).with_name("bin") / (
        "switchyard.exe" if os.name == "nt" else "switchyard")
    found = str(bundled) if bundled.exists() else shutil.which("switchyard")
    if not found:
        raise Error("the program switchyard is neither in this package nor "
                    "on the PATH: install the package with pip")
    return os.path.abspath(found)


def _clean(owner: int, folder: str,
           children: list[subprocess.Popen[bytes]]) -> None:
    if os.getpid() != owner:  # a fork must leave its parent's run alone
        return
    try:
        for child in children:
            child.terminate()
            child.wait(_GRACE)
    except subprocess.TimeoutExpired:
        pass
    finally:
        for child in children:
            child.kill()
            child.wait()
            if child.stdout:
                child.stdout.close()
        shutil.rmtree(folder, ignore_errors=True)


class Run:
    """One process, and a private folder for all its temporary files.

    Both go at the end of a with block, on collection or at exit. In the
    arguments, a flag and a Path stand for a file in that folder.
    """

    def __init__(self, args: Sequence[str | tuple[str, Path]],
                 files: Mapping[str, bytes], cwd: str | None, *,
                 progress: bool, said: set[str], piped: bool) -> None:
        self.started, self.ended = threading.Event(), threading.Event()
        self._progress, self._said = progress, said
        self._notices: deque[str] = deque()
        self._error: list[str] = []
        children: list[subprocess.Popen[bytes]] = []
        self.folder = Path(tempfile.mkdtemp(prefix="switchyard-")).absolute()
        self.output = self.folder / "stdout.out"  # unless it is piped
        self._close = weakref.finalize(
            self, _clean, os.getpid(), str(self.folder), children)
        try:
            for name, data in files.items():
                (self.folder / name).write_bytes(data)
            env = {name: value for name, value in os.environ.items()
                   if name in _HONOURED or not name.startswith("SWITCHYARD_")}
            env.update(dict.fromkeys(["TMPDIR", "TMP", "TEMP"],
                                     str(self.folder)))
            words = [a if isinstance(a, str) else a[0] + str(
                self.folder / a[1]) for a in args]
            with open(self.output, "wb") as file:
                children.append(subprocess.Popen(
                    [program(), *words], bufsize=0, env=env,
                    cwd=cwd or self.folder, stdin=subprocess.DEVNULL,
                    stdout=subprocess.PIPE if piped else file,
                    stderr=subprocess.PIPE))
            self._child = children[0]
            threading.Thread(target=self._listen, daemon=True).start()
        except BaseException:
            self._close()
            raise

    def __enter__(self) -> Run:
        return self

    def __exit__(self, *_: object) -> None:
        self._close()

    @property
    def stdout(self) -> IO[bytes]:
        assert self._child.stdout
        return self._child.stdout

    def _listen(self) -> None:
        assert self._child.stderr
        try:
            with self._child.stderr as raw, open(
                    raw.fileno(), encoding="utf-8", errors="replace",
                    closefd=False) as lines:
                for line in lines:
                    self._hear(line.rstrip("\n"))
            if self._child.wait():  # as after Ctrl-C at an idle iterator
                shutil.rmtree(self.folder, ignore_errors=True)
        finally:
            self.ended.set()

    def _hear(self, line: str) -> None:
        private = f"{self.folder}{os.sep}"
        if line.startswith(("Run 'switchyard ",
                            f"the work so far is kept in {private}")):
            return
        line = line.replace(private, "")
        if line.startswith("notice: "):
            self._notices.append(line.removeprefix("notice: "))
        elif self._error or line.startswith(
                ("switchyard: ", "panic: ", "fatal error: ")):
            self._error.append(line.removeprefix("switchyard: "))
        elif logged := _LOGGED.match(line):
            self._notices.append(logged[1])
        elif _STARTED.match(line):
            self.started.set()
        elif self._progress and _PROGRESS.match(line):
            show(line)

    def warn(self) -> None:
        """Pass on the new notices, in the caller's thread."""
        while self._notices:
            text = self._notices.popleft()
            if text not in self._said:
                self._said.add(text)
                notify(text)

    def finish(self) -> None:
        """Wait for the end, and raise the program's error if it has one."""
        while not self.ended.wait(0.1):
            self.warn()
        self.warn()
        self.check()

    def check(self) -> None:
        """Do the same, but leave the notices unsaid."""
        self.ended.wait()
        if code := self._child.wait():
            raise (InputError if code == 2 else Error)(
                "\n".join(self._error) or f"switchyard ended with code {code}")


def show(progress: str) -> None:
    try:
        print(f"switchyard: {progress}", file=sys.stderr, flush=True)
    except (OSError, ValueError):  # a closed stderr must not end the run
        pass
