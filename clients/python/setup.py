"""Bundles the program, which Go builds from the checkout around this folder.

.ci/package has built it already, and sets SWITCHYARD_WHEEL_PROGRAM,
SWITCHYARD_WHEEL_PLATFORM and SWITCHYARD_WHEEL_VERSION.
"""

import os
import re
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, setup  # type: ignore
from setuptools.command.build_py import build_py  # type: ignore

try:
    from setuptools.command.bdist_wheel import bdist_wheel  # type: ignore
except ImportError:
    from wheel.bdist_wheel import bdist_wheel  # type: ignore

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent


def release() -> str:
    try:
        return os.environ.get("SWITCHYARD_WHEEL_VERSION") or subprocess.run(
            ["git", "describe", "--tags", "--always", "--dirty"], cwd=ROOT,
            capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return "development"


def version() -> str:
    """Spell v1.2.3-4-gabc as 1.2.3+4.gabc, and abc as 0+abc."""
    number = re.match(r"v?(\d+(\.\d+)+)", name := release())
    rest = re.findall("[A-Za-z0-9]+", name[number.end() if number else 0:])
    return (number[1] if number else "0") + "+" * bool(rest) + ".".join(rest)


def build_program(folder: Path) -> None:
    if not (ROOT / "cmd" / "switchyard").is_dir():
        raise SystemExit("error: the program's source is not around this "
                         "folder: install from a whole checkout, or a wheel")
    if not (go := shutil.which("go")):
        raise SystemExit("error: building switchyard-graphs needs Go on the "
                         "PATH: install Go, or a wheel, which needs none")
    stamp = "github.com/switchyard-graphs/switchyard/internal/version.release"
    if subprocess.call(
            [go, "build", "-trimpath", "-buildvcs=false", "-o", f"{folder}/",
             "-ldflags", f"-s -w -X {stamp}={release()}", "./cmd/switchyard"],
            cwd=ROOT, env={**os.environ, "CGO_ENABLED": "0"}):
        raise SystemExit("error: Go could not build the program")


class BuildWithProgram(build_py):  # type: ignore
    def run(self) -> None:
        base = HERE / "src" if self.editable_mode else Path(self.build_lib)
        package = base.resolve() / "switchyard_graphs"
        shutil.rmtree(package / "bin" if self.editable_mode else package,
                      ignore_errors=True)  # of an earlier build
        super().run()
        (package / "bin").mkdir(parents=True)
        if program := os.environ.get("SWITCHYARD_WHEEL_PROGRAM"):
            shutil.copy(program, package / "bin")
        else:
            build_program(package / "bin")


class ForOnePlatform(Distribution):  # type: ignore
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):  # type: ignore
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", (os.environ.get("SWITCHYARD_WHEEL_PLATFORM")
                               or super().get_tag()[2])


setup(version=version(), package_dir={"": "src"},
      packages=["switchyard_graphs"], py_modules=["_switchyard_launcher"],
      package_data={"switchyard_graphs": ["py.typed"]},
      distclass=ForOnePlatform,
      cmdclass={"build_py": BuildWithProgram,
                "bdist_wheel": WheelForAnyPython})
