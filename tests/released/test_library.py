import shutil
import subprocess
from pathlib import Path

from records import HERE


def is_same_today(path):
    today = HERE.parents[1] / path
    return today.is_file() and today.read_bytes() == path.read_bytes()


def test_released_programs_build_and_pass_against_the_installed_package(build):
    shutil.copytree(HERE / "samples", "samples")
    # tests/library builds today's samples in this same way, so an identical one is not built twice.
    shared = [Path("samples/CMakeLists.txt"), Path("samples/check.cmake")]
    data = [path for path in Path("samples/data").iterdir() if path.suffix != ".md"]
    if all(map(is_same_today, shared + data)):
        for sample in filter(is_same_today, list(Path("samples").glob("*.cpp"))):
            sample.unlink()
    shutil.copy(HERE / "headers.cpp", "samples/gis_headers.cpp")  # "gis_" links acetate::io.
    shutil.copy(HERE.parent / "formats/arrangement-1.bin", "samples/data")
    settings = [f"-DCMAKE_PREFIX_PATH={Path.cwd()}/prefix", "-DCMAKE_CXX_FLAGS=-O0"]
    for command in (
        ["cmake", "--install", build, "--component", "library", "--prefix", "prefix"],
        ["cmake", "-S", "samples", "-B", "out", "-G", "Ninja", *settings],
        ["cmake", "--build", "out", "--parallel", "2"],
        ["ctest", "--test-dir", "out", "--output-on-failure", "--no-tests=error"],
    ):
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
