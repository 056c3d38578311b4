import gzip
import re
import shutil
import subprocess
from pathlib import Path

from layers import BUILD, ROOT


def test_the_samples_build_and_pass_against_the_installed_package(tmp_path):
    shutil.copytree(ROOT / "samples", "samples")
    for command in (
        ["cmake", "--install", BUILD, "--component", "library", "--prefix", "prefix"],
        [
            "cmake",
            "-S",
            "samples",
            "-B",
            "out",
            "-G",
            "Ninja",
            f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix",
        ],
        ["cmake", "--build", "out", "--parallel", "2"],
        ["ctest", "--test-dir", "out", "--output-on-failure", "--no-tests=error"],
    ):
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr


def test_the_library_page_quotes_the_samples():
    def squeezed(text):
        return re.sub(r"\s+", "", text)

    samples = squeezed("".join(path.read_text() for path in (ROOT / "samples").glob("*.cpp")))
    quotes = re.findall(r"```cpp\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.S)
    assert len(quotes) >= 8
    assert [quote for quote in quotes if squeezed(quote) not in samples] == []


def test_a_project_can_fetch_it_from_git(tmp_path):
    """Only the user's own file is compiled here. The libraries are those that the rest test."""
    ignored = shutil.ignore_patterns(".git", "build")
    shutil.copytree(ROOT, "upstream", ignore=ignored)
    shutil.copy(ROOT / "samples/smallest.cpp", ".")
    Path("CMakeLists.txt").write_text(
        f"""cmake_minimum_required(VERSION 3.25)
        project(user CXX)
        include(FetchContent)
        FetchContent_Declare(acetate GIT_REPOSITORY file://{tmp_path}/upstream GIT_TAG main)
        FetchContent_MakeAvailable(acetate)
        add_executable(user smallest.cpp)
        target_link_libraries(user acetate::engine acetate::io)"""
    )
    script = """cd upstream; git init -qb main; git add .
        git -c user.name=t -c user.email=t commit -qm t; cd ..
        cmake -S . -B out -G Ninja; ninja -C out CMakeFiles/user.dir/smallest.cpp.o"""
    done = subprocess.run(["sh", "-ec", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_installed_program_has_a_manual_and_completion():
    subprocess.run(
        ["cmake", "--install", BUILD, "--component", "program", "--prefix", "."], check=True
    )
    manual = gzip.decompress(Path("share/man/man1/acetate.1.gz").read_bytes()).decode()
    assert r"\-\-min\-area" in manual and r"\-\-colour" in manual
    for words, expected in (("acetate poly", "polygonize"), ("acetate clean --max-g", "--max-gap")):
        script = f"""source share/bash-completion/completions/acetate; COMP_WORDS=({words})
            COMP_CWORD={words.count(" ")}; _acetate bin/acetate; echo "${{COMPREPLY[@]}}" """
        assert subprocess.check_output(["bash", "-c", script], text=True).split() == [expected]
