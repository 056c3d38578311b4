"""Has CMake build the extension module. The rest is in pyproject.toml."""
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class CMakeBuild(build_ext):
    def build_extension(self, extension: Extension) -> None:
        build = ROOT / "build"
        subprocess.run(
            [
                "cmake",
                "-S",
                ROOT,
                "-B",
                build,
                "-DACETATE_PYTHON=ON",
                f"-DPython_EXECUTABLE={sys.executable}",
            ],
            check=True,
        )
        subprocess.run(
            [
                "cmake",
                "--build",
                build,
                "--target",
                "acetate_python",
                "--parallel",
                str(os.cpu_count()),
            ],
            check=True,
        )
        target = Path(self.get_ext_fullpath(extension.name))
        shutil.copy(build / "python/acetate" / target.name, target)


setup(
    version=re.findall(r"project\(acetate VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
    ext_modules=[Extension("acetate._core", [])],
    cmdclass={"build_ext": CMakeBuild},
    options={"build": {"build_base": "build/setuptools"}},
)
