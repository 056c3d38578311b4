import re
import shutil
import subprocess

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
