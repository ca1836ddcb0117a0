"""Builds the Python package's native part with CMake, from the libraries of the system."""

import importlib
import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import setuptools
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
ADVICE = """wormpath could not be built. It needs CMake, a C++20 compiler and some libraries.
On Debian or Ubuntu, `./run python` in a checkout installs them; docs/python.md lists them."""


class CMakeBuild(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Any) -> None:
        folder = Path(self.build_temp).resolve()
        options = ["-DWORMPATH_BUILD_PYTHON=ON", "-DWORMPATH_BUILD_PROGRAMS=OFF",
                   "-DWORMPATH_BUILD_TESTS=OFF", f"-DPython_EXECUTABLE={sys.executable}"]
        if importlib.util.find_spec("pybind11"):
            options.append(f"-Dpybind11_DIR={importlib.import_module('pybind11').get_cmake_dir()}")
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
        try:
            subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder), *options], check=True)
            subprocess.run(["cmake", "--build", str(folder), "-j", jobs], check=True)
        except (OSError, subprocess.CalledProcessError):
            sys.exit(ADVICE)
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / "python" / "wormpath" / target.name, target)


setuptools.setup(
    version=re.findall(r"wormpath VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[setuptools.Extension("wormpath._native", sources=[])],
    cmdclass={"build_ext": CMakeBuild},
    options={"build": {"build_base": "build-wheel"}},
)
