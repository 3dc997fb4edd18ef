"""Metrics that Python computes from wt-sim's fields, on a made-up result."""

import pytest

from wireless_transport.base.command import UserError
from wireless_transport.base.estimates import NoValue
from wireless_transport.reading.loader import load_experiment
from wireless_transport.studies.metrics import METRICS, measure

JUDGED = {"queue_as_congestion": 3, "queue_as_wireless": 1, "wireless_as_congestion": 4,
          "wireless_as_wireless": 2, "not_dropped": 50}
RESULT = {"goodput_kbps": 100, "main_to_cross": 4, "delay_p95_ms": 80, "flows": [
    {"protocol": "tcp-real", "goodput_kbps": 10, "final": {"Rate": 2}, "judged_losses": JUDGED,
     "hops": 4, "delay_p95_ms": 50},
    {"protocol": "tcp-real", "goodput_kbps": 20, "final": {"Rate": 5}, "judged_losses": JUDGED,
     "hops": 0, "delay_p95_ms": 60},
    {"protocol": "reno", "goodput_kbps": 70, "final": {}, "hops": 1, "delay_p95_ms": 90},
]}
ONLY_REAL = "{ protocol = 'tcp-real' }"


def estimated(tmp_path, metric, where, results):
    path = tmp_path / "study.toml"
    path.write_text(f"""format = 1
sweeps.s.series = [{{ protocol = "tcp-real:2,reno:1", where = {where} }}]
figures = [{{ id = "1", title = "t", sweep = "s", metric = "{metric}" }}]
""")
    panel = load_experiment(path, "quick").figures[0].panels[0]
    outcomes = dict(zip(panel.runs(), results, strict=True))
    return measure(outcomes, panel.sweep, metric, panel.series[0], panel.sweep.points[0])


def measured(tmp_path, metric, where):
    return estimated(tmp_path, metric, where, [RESULT] * 3).mean


@pytest.mark.parametrize("metric, where, value", [
    ("goodput_kbps", "{}", 100),
    ("goodput_kbps", ONLY_REAL, 30),
    ("share_pct", "{ protocol = 'reno' }", 70),
    ("main_cross_balance", "{}", 0.25),
    ("hop_goodput_kbps", "{}", 130),
    ("final.Rate", ONLY_REAL, 3.5),
    ("delay_p95_ms", "{}", 80),
    ("delay_p95_ms", "{ protocol = 'reno' }", 90),
    ("flow_delay_p95_ms", ONLY_REAL, 55),
    ("congestion_recognised_pct", ONLY_REAL, 75),
    ("wireless_recognised_pct", ONLY_REAL, 100 / 3),
    ("judged_right_pct", ONLY_REAL, 50),
])
def test_values(tmp_path, metric, where, value):
    assert measured(tmp_path, metric, where) == pytest.approx(value)


@pytest.mark.parametrize("metric, first, low", [
    ("jain", [9, 0, 0, 0], 0.25),
    ("highest_share", [9, 0, 0, 0], 1),
    ("jain", [0, 0, 0, 0], 0),
])
def test_an_interval_ends_at_the_least_that_its_flows_can_give(tmp_path, metric, first, low):
    results = [{"flows": [{"goodput_kbps": one} for one in goodputs]}
               for goodputs in (first, [5, 5, 5, 5], [5, 5, 5, 4])]
    assert estimated(tmp_path, metric, "{}", results).low == low


@pytest.mark.parametrize("goodputs, pct", [([0, 9, 11, 380], 50), ([5, 5], 0), ([0, 0], 100)])
def test_a_flow_is_starved_below_a_tenth_of_the_mean(goodputs, pct):
    assert METRICS["starved_pct"].of_flows([{"goodput_kbps": one} for one in goodputs]) == pct


def test_a_flow_is_unfinished_without_a_time_of_completion():
    flows = [{"completed_s": one} for one in (None, 0, 3.5, 9)]
    assert METRICS["unfinished_pct"].of_flows(flows) == 25


@pytest.mark.parametrize("metric", ["final.Rate", "judged_right_pct", "playback_success_pct"])
def test_a_flow_that_lacks_the_field_is_not_left_out_silently(tmp_path, metric):
    with pytest.raises(NoValue, match="null or missing.*--seed=1"):
        measured(tmp_path, metric, "{}")


def test_percentiles_of_some_flows_are_not_passed_off_as_that_of_their_segments(tmp_path):
    with pytest.raises(NoValue, match="where picks 2; flow_delay_p95_ms is the mean"):
        measured(tmp_path, "delay_p95_ms", ONLY_REAL)


def test_a_metric_of_the_whole_run_cannot_be_had_for_some_flows(tmp_path):
    with pytest.raises(UserError, match="of the whole run"):
        measured(tmp_path, "main_to_cross", ONLY_REAL)


def test_a_share_of_drops_pools_the_seeds_and_bears_one_without_drops(tmp_path):
    path = tmp_path / "study.toml"
    path.write_text('format = 1\nsweeps.s.series = ["reno"]\nfigures = '
                    '[{ id = "1", title = "", sweep = "s", metric = "link_failure_pct" }]')
    panel = load_experiment(path, "quick").figures[0].panels[0]
    outcomes = {run: {"drops": {"retry_limit": failures, "queue": queue, "no_route": 0,
                                "channel_error": 0, "outage": 0}}
                for run, (failures, queue) in zip(panel.runs(), [(0, 0), (1, 1), (8, 0)])}
    assert measure(outcomes, panel.sweep, panel.metric, *panel.cases()[0]).mean == pytest.approx(90)
