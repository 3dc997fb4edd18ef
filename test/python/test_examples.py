import re
import runpy

import pytest
from conftest import SIM, call

from wireless_transport.command import ROOT

EXAMPLES = sorted(path.stem for path in (ROOT / "examples").glob("*.cc"))


@pytest.mark.parametrize("name", [name for name in EXAMPLES if name != "wt-sim"])
def test_an_example_delivers_data_without_a_warning(name):
    done = call(SIM.with_name(name))
    assert (done.returncode, done.stderr) == (0, "")
    amounts = re.findall(r"([\d.e+]+) (?:kb/s|bytes)", done.stdout)
    assert amounts and max(map(float, amounts)) > 50


def test_ns3s_test_runner_is_given_examples_that_exist():
    listed = runpy.run_path(str(ROOT / "test/examples-to-run.py"))["cpp_examples"]
    assert {command.split()[0] for command, _, _ in listed} <= set(EXAMPLES)
    assert len(listed) >= 9
