"""The module as others get it: installed, packaged, fetched, and with a variant of their own."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from wireless_transport.base.command import ROOT

BUILD = ROOT / "build"
CONSUMER = """cmake_minimum_required(VERSION 3.22)
project(consumer C CXX)
{find}
add_executable(consumer {source})
target_link_libraries(consumer wireless-transport::{target})
"""
CACHE = tempfile.TemporaryDirectory(prefix="wt-cache-")


def run(*command, cwd=None, status=0, **variables):
    environment = {**os.environ, "PYTHONPATH": "", "XDG_CACHE_HOME": CACHE.name,
                   "WT_ROWS": "overload", "WT_HUNT_RUNS": "10", **variables}
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, cwd=cwd,
                          env=environment, timeout=900)
    assert done.returncode == status, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout if status == 0 else done.stderr


def consume(folder, source, find, target, *options):
    (folder / "CMakeLists.txt").write_text(CONSUMER.format(find=find, source=source, target=target))
    run("cmake", "-S", folder, "-B", folder / "b", *options)
    run("cmake", "--build", folder / "b", "--parallel", os.cpu_count())
    return folder / "b/consumer"


def consume_installed(folder, source, prefix):
    return consume(folder, source, "find_package(wireless-transport 0.1 REQUIRED)",
                   "wireless-transport", f"-DCMAKE_PREFIX_PATH={prefix}")


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Moved after installing, and to a name with a space."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "my prefix")


@pytest.fixture
def checkout(tmp_path):
    def leave_out(folder, names):
        return [name for name in names if name in ("__pycache__", "results")
                or folder == str(ROOT) and name.startswith((".git", ".mypy", "build"))]
    return shutil.copytree(ROOT, tmp_path / "wireless-transport", ignore=leave_out)


def test_nothing_installed_refers_to_the_checkout(prefix):
    texts = [file for file in prefix.rglob("*") if file.suffix in (".cmake", ".h", ".py", ".toml")]
    assert len(texts) > 100 and not any(file.is_symlink() for file in texts)
    assert [file for file in [*texts, prefix / "bin/wt-reproduce"]
            if str(ROOT) in file.read_text()] == []


def test_the_installed_commands_run_a_study_and_know_the_papers(prefix, tmp_path):
    assert json.loads(run(prefix / "bin/wt-sim", "--duration=1"))["goodput_kbps"] > 0
    study = prefix / "share/doc/wireless-transport/examples/my-study.toml"
    assert "1 reproduced" in run(prefix / "bin/wt-reproduce", study, cwd=tmp_path)
    assert "wt-reproduce" in (tmp_path / "results/report.html").read_text()
    assert "0 are stored" in run(prefix / "bin/wt-reproduce", "learning-tcp:C1", "--dry-run",
                                 cwd=tmp_path)


def test_a_script_that_only_names_a_type_gets_it_from_the_package(prefix, tmp_path):
    program = consume_installed(tmp_path, ROOT / "examples/wt-ul-tcp.cc", prefix)
    assert run(program) == run(BUILD / "wt-ul-tcp")


def test_each_public_header_compiles_alone(prefix):
    def compile_alone(header):
        in_c = "namespace " not in header.read_text()
        flags = ["-fsyntax-only", "-Wall", "-Wextra", "-Werror", f"-I{prefix}/include"]
        if in_c:
            run("cc", "-std=c11", *flags, "-x", "c", header)
        run("c++", "-std=c++17", *flags, *cxx_flags, "-x", "c++", header)
        return in_c

    commands = json.loads((BUILD / "compile_commands.json").read_text())
    command = next(one for one in commands if one["file"].endswith("wt-sim.cc"))["command"]
    words = shlex.split(command)
    cxx_flags = [word for word in words if word.startswith(("-D", "-std"))]
    cxx_flags += [f"-isystem{after}" for word, after in zip(words, words[1:]) if word == "-isystem"]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        assert set(pool.map(compile_alone, (prefix / "include/ns3").iterdir())) == {True, False}


def follow_tutorial(folder, setup, changes={}):
    page = (ROOT / "doc/tutorial.md").read_text()
    script = "\n".join([setup, *re.findall(r"(?s)```sh\n(.*?)```", page)])
    for old, new in {"scorecard my-tcp.c": "scorecard my-tcp.c --only=overload",
                     "hunt my-tcp.c": "hunt my-tcp.c --runs=10", **changes}.items():
        script = script.replace(old, new)
    output = run("bash", "-ec", script, cwd=folder)
    made = folder / "my-tcp"
    assert f"```c\n{(made / 'my-tcp.c.bak').read_text()}```" in page
    assert len((made / "results/study/fig-tuning.csv").read_text().splitlines()) == 1 + 2 * 16
    assert 'width="239.76pt"' in (made / "results/study/fig-1.svg").read_text()
    assert "my-tcp passes 1 of 1 safety rows" in output and "my-tcp: no finding" in output
    assert (made / "run.svg").exists() and "4 passed, 0 failed" in output
    before, after = re.findall(r"lossy: delay_p95_ms moved from (\S+) to (\S+)", output)[0]
    assert float(after) > float(before) and output.endswith("CI has failed, as it should\n")
    return output


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs Debian's tools")
def test_the_tutorial_works_from_the_deb(tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    [package] = tmp_path.glob("*.deb")
    needs = run("dpkg-deb", "--field", package, "Depends")
    assert all(name in needs for name in ("libns3-dev", "python3-scipy", "libstdc++6"))
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    usr, empty = tmp_path / "root/usr", tmp_path / "empty"
    assert "ul-tcp" in run(usr / "bin/wt-perf", "--list").split()
    empty.mkdir()
    output = follow_tutorial(empty, f"PATH={usr}/bin:$PATH")
    assert "Stored the regression's first baselines" in output

    [library] = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "doc/experiments.md").read_text())
    site = f"import site; site.addsitedir('{usr}/lib/python3/dist-packages')\n"
    assert "delay_ms_high" in run(sys.executable, "-B", "-c", site + library, cwd=empty)
    assert (empty / "goodput.pdf").exists()


def test_the_tutorial_works_from_a_git_url(checkout, tmp_path):
    """With this build's wt-sim, in place of the one that the clone would take minutes to build."""
    run("sh", "-ec", "git init -q; git add -A; git -c user.name=t -c user.email=t commit -qm all",
        cwd=checkout)
    run("git", "clone", "-q", f"file://{checkout}", tmp_path / "clone")
    scripts, sim = tmp_path / "clone/scripts", BUILD / "wt-sim"
    (tmp_path / "empty").mkdir()
    follow_tutorial(tmp_path / "empty", f"""
        export WT_SOURCE=file://{checkout}
        wt-sim() {{ {sim} "$@"; }}
        wt-new-variant() {{ {scripts}/new-variant "$@"; (cd "$1"; ./ci --update); }}
        wt-plot-qlog() {{ {scripts}/plot-qlog "$@"; }}
        wt-scorecard() {{ {scripts}/scorecard --sim {sim} --out results "$@"; }}
        wt-hunt() {{ {scripts}/hunt --sim {sim} --out results "$@"; }}
        wt-reproduce() {{ {scripts}/reproduce --sim {sim} --out results "$@"; }}
        """, {"./ci": f"./ci --sim {sim}"})
    assert (tmp_path / "empty/my-tcp/.wireless-transport/.git").is_dir()


def test_a_copy_of_a_papers_file_passes_its_own_ci(prefix, tmp_path):
    run(prefix / "bin/wt-new-variant", "own", "--from", "UL-TCP-plus", "--standalone", tmp_path)
    assert "4 passed, 0 failed" in run(tmp_path / "ci")
    assert "OwnPaper" in run(tmp_path / "build/tests", "--gtest_list_tests")
    assert "exists already" in run(prefix / "bin/wt-new-variant", "own", "--standalone", tmp_path,
                                   status=2)
    assert "warning" not in run("sh", "-c", '"$0" study.toml --dry-run 2>&1',
                                prefix / "bin/wt-reproduce", cwd=tmp_path)


def test_the_reference_has_the_public_headers_alone():
    run("cmake", "--build", BUILD, "--target", "reference")
    files = (BUILD / "reference/files.html").read_text()
    assert "wt-plan.h" in files and "wt-flag.h" not in files
    assert "Replaces Reno" in (BUILD / "reference/structwt__variant.html").read_text()


def test_the_cores_can_be_fetched_and_built_without_ns3(checkout, tmp_path):
    (tmp_path / "main.c").write_text(
        '#include "wt-variant.h"\nint main(void) { return !wt_variant_find("ul-tcp"); }\n')
    find = (f"include(FetchContent)\nFetchContent_Declare(wt SOURCE_DIR {checkout})\n"
            "FetchContent_MakeAvailable(wt)")
    run(consume(tmp_path, "main.c", find, "core", "-DWT_NS3=OFF",
                "-DCMAKE_DISABLE_FIND_PACKAGE_ns3=ON"))


def test_a_generated_variant_works_with_no_other_edit(checkout, tmp_path):
    run(checkout / "scripts/new-variant", "My_TCP2")
    written = [checkout / "model/variants/my-tcp2.c", checkout / "test/core/my-tcp2-test.cc"]
    run("clang-format", "--dry-run", "-Werror", *written)

    # Only the cores differ from this build, so only they are built again, and not optimised.
    cores = tmp_path / "cores"
    run("cmake", "-S", checkout, "-B", cores, "-DWT_NS3=OFF", "-DWT_TESTS=ON", "-DWT_WERROR=ON",
        "-DCMAKE_BUILD_TYPE=Debug", CXX="false")
    run("cmake", "--build", cores, "--parallel", os.cpu_count())
    assert sys.platform != "linux" or "my-tcp2" in run(cores / "wt-perf", "--list").split()
    run("c++", "-std=c++17", "-fsanitize=address,undefined", f"-I{checkout}/model/core", written[1],
        checkout / "test/core/conformance-test.cc", cores / "model/libwt-core-sanitized.a",
        "-lgtest_main", "-lgtest", "-o", tmp_path / "tests")
    assert "[  PASSED  ] 6 tests" in run(tmp_path / "tests", "--gtest_filter=*MyTcp2*")

    study = checkout / "scripts/experiments/studies/my-tcp2.toml"
    study.write_text(f'variants = "{written[0]}"\n' + study.read_text())
    assert "1 reproduced" in run(checkout / "scripts/reproduce", "my-tcp2", f"--sim={BUILD}/wt-sim")
    assert "Queue delay" in (checkout / "results/my-tcp2/fig-2.csv").read_text()


@pytest.mark.parametrize("name", ["ul-tcp", "atp", "chain", "dumbbell", "sender", "radio-link",
                                  "comparison", "wifi", "../x", "2fast", "x" * 25])
def test_a_name_that_will_not_do_writes_nothing(checkout, name):
    before = sorted(checkout.rglob("*.[ct]*"))
    assert "error: " in run(checkout / "scripts/new-variant", name, status=2)
    assert [file for file in sorted(checkout.rglob("*.[ct]*")) if file.suffix != ".pyc"] == before
