"""The runner, as a user's own program calls it."""

from contextlib import closing

import pytest
from conftest import SIM
from study import runs_started

from wireless_transport.command import UserError
from wireless_transport.runner import check_flags, execute
from wireless_transport.simulator import Simulator, make_run
from wireless_transport.store import Store


def test_it_states_its_estimate_and_runs_what_the_store_lacks_longest_first(
        tmp_path, wrapped_sim, capsys):
    simulator = Simulator(wrapped_sim(), 60)
    runs = [make_run({"duration": seconds, "rate": "1Mbps"}) for seconds in (1, 2, 3)]
    with closing(Store(tmp_path / "runs.sqlite", simulator.code)) as store:
        execute(simulator, runs[:1], 1, store)
        assert "CPU hours" not in capsys.readouterr().err
        outcomes = execute(simulator, runs, 1, store, estimate_first=True)
    assert "3 runs, of which 1 are stored. The rest need about" in capsys.readouterr().err
    assert [outcomes[run]["settings"]["duration"] for run in runs] == [1, 2, 3]
    assert runs_started(tmp_path) == [" ".join(runs[index]) for index in (0, 2, 1)]


@pytest.mark.parametrize("function", [check_flags, execute])
def test_a_bad_flag_is_refused_with_its_command(function):
    with pytest.raises(UserError, match="wt-sim --loss=7: .*--loss"):
        function(Simulator(SIM, 60), [("--duration=1",), ("--loss=7",)], 2)
