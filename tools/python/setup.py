"""Lets pip build the package. CMake compiles the extension, together with the library."""

import os
import re
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parents[2]
# Naming a build that exists saves compiling the library again.
BUILD = Path(os.environ.get("EXSA_BUILD_DIRECTORY", ROOT / "build-python")).resolve()


def project_version() -> str:
    return str(re.findall(r"project\(exsa VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0])


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        configure = ["cmake", "-S", str(ROOT), "-B", str(BUILD), "-DEXSA_PYTHON=ON"]
        if not (BUILD / "CMakeCache.txt").exists():
            configure += ["-DBUILD_TESTING=OFF", "-DEXSA_PRECOMPILE_HEADERS=ON"]
        subprocess.run([*configure, f"-DPython_EXECUTABLE={sys.executable}"], check=True)
        jobs = os.environ.get("JOBS", str(len(os.sched_getaffinity(0))))
        subprocess.run(["cmake", "--build", BUILD, "--target", "exsa_python", "--parallel", jobs],
                       check=True)
        target = Path(self.get_ext_fullpath(extension.name))
        self.mkpath(str(target.parent))
        self.copy_file(str(BUILD / "python" / "exsa" / target.name), str(target))


BUILD.mkdir(parents=True, exist_ok=True)
setup(
    version=project_version(),
    ext_modules=[Extension("exsa._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": str(BUILD / "setuptools")},
             "egg_info": {"egg_base": str(BUILD)}},
)
