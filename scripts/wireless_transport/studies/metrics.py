"""What a figure can plot, and how it is read from the runs."""

import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ..base.estimates import Estimate, Meaningless, NoValue, ratio, shortfall_pct
from ..base.limits import FLOORS, limits_of
from ..running.runner import Outcomes
from ..running.simulator import Failure, Flags, Result, Run, command_line
from .experiment import Point, Series, Sweep

STOLEN = "stolen_pct"
STARVED_BELOW = 0.1
"""Of the mean goodput."""
SHARE = "share_pct"
PERCENTILES = ("delay_median_ms", "delay_p95_ms")
FINAL = "final."
"""Before the name of a variant's trace source: its value at the end of the run."""
LINKS, BY_SIZE = "links.", "transfers.by_size."
PATHS = (FINAL, LINKS, BY_SIZE)
"""A metric that begins so is a path into wt-sim's output."""
LABELS = {"utilisation_pct": "Use of the link (%)", "carried_kbps": "Carried (kb/s)",
          "mean_queue": "Mean queue (packets)", "max_queue": "Longest queue (packets)",
          "mean_s": "Mean time to finish (s)", "median_s": "Median time to finish (s)",
          "p95_s": "95th percentile of time to finish (s)",
          "p99_s": "99th percentile of time to finish (s)", "unfinished": "Unfinished transfers"}


@dataclass(frozen=True)
class Metric:
    label: str
    of_flows: Callable[[list[Result]], float] | None = None
    """How to compute it for some of the flows. For all of them, wt-sim's own field counts."""
    of_run: Callable[[Result], float] | None = None
    """How to compute it from wt-sim's other fields."""
    pooled: tuple[Sequence[str], Sequence[str]] | None = None
    """Counts of a part and of the rest. Seeds are pooled, since one may have counted nothing."""
    adds_goodputs: bool = False
    """`of_flows` then gets each flow's goodput over the run's time, and not over its own."""


def _goodputs(flows: list[Result]) -> list[float]:
    """Of the flows that had time to send. A workload counts only among workloads."""
    timed = [flow for flow in flows if flow.get("active_s") != 0]
    rivals = [flow for flow in timed if "transfers" not in flow] or timed
    return [flow["goodput_kbps"] for flow in rivals] or [0]


def _over_one_span(result: Result) -> Result:
    """With rates that add up to the run's, also where flows begin and end at different times."""
    total = sum(flow.get("delivered_bytes", 0) for flow in result["flows"])
    if not total:
        return result
    rate_of_a_byte = result["goodput_kbps"] / total
    return {**result, "flows": [{**flow, "goodput_kbps": rate_of_a_byte * flow["delivered_bytes"]}
                                for flow in result["flows"]]}


def _total_goodput(flows: list[Result]) -> float:
    return sum(_field(flow, "goodput_kbps") for flow in flows)


def jain_index(shares: Sequence[float]) -> float:
    squares = sum(share * share for share in shares)
    return sum(shares) ** 2 / (len(shares) * squares) if squares else 0


def _retransmitted_pct(flows: list[Result]) -> float:
    sent: int = sum(flow["sent_bytes"] for flow in flows)
    resent: int = sum(flow["retransmitted_bytes"] for flow in flows)
    return 100 * resent / sent if sent else 0


def _lost_pct(flows: list[Result]) -> float:
    sent: int = sum(flow["sent_segments"] for flow in flows)
    lost: float = sum(flow["sent_segments"] * flow["lost_pct"] for flow in flows)
    return lost / sent if sent else 0


def _needless_pct(flows: list[Result]) -> float:
    sent: int = sum(flow["sent_segments"] for flow in flows)
    needless = sum(_field(flow, "needless_retransmissions") for flow in flows)
    return 100 * needless / sent if sent else 0


def _queueing_p95_ms(flows: list[Result]) -> float:
    return statistics.fmean(max(_field(flow, "delay_p95_ms") - _field(flow, "round_trip_ms") / 2, 0)
                            for flow in flows)


def _delay_ms(flows: list[Result]) -> float:
    """An older wt-sim gives no count of arrivals, and takes all the rest for lost."""
    arrived = [(flow["delay_ms"], flow.get("arrived_segments")
                or flow["sent_segments"] * (100 - flow["lost_pct"]))
               for flow in flows if flow["delay_ms"] is not None]
    if not arrived:
        raise NoValue("no segment arrived")
    return statistics.fmean(*zip(*arrived))


def has_path(record: Result, path: str) -> bool:
    return _follow(record, path, missing=KeyError) is not KeyError


def _follow(value: Any, path: str, missing: object = None) -> Any:
    """A link is known by its name, and a class of sizes by its greatest, or as `larger`."""
    for step in path.split("."):
        if isinstance(value, list):
            value = {str(item.get("name") or item.get("up_to_bytes") or "larger"): item
                     for item in value if isinstance(item, dict)}
        if not isinstance(value, dict) or step not in value:
            return missing
        value = value[step]
    return missing if isinstance(value, (dict, list, str)) else value


def _field(record: Result, path: str) -> float:
    value = _follow(record, path)
    if value is None:
        raise NoValue(f"{path} is null or missing, as when a flow does not finish, or its protocol "
                      "has no such thing")
    return float(value)


def _mean_of(path: str) -> Callable[[list[Result]], float]:
    return lambda flows: statistics.fmean(_field(flow, path) for flow in flows)


def _of_one(name: str) -> Callable[[list[Result]], float]:
    def percentile(flows: list[Result]) -> float:
        if len(flows) > 1:
            raise NoValue(f"{name} is known for one flow or for all, and where picks {len(flows)}; "
                          f"flow_{name} is the mean of theirs")
        return _field(flows[0], name)
    return percentile


def _of_workloads(path: str) -> Callable[[list[Result]], float]:
    def times(flows: list[Result]) -> float:
        workloads = [flow for flow in flows if "transfers" in flow]
        if len(workloads) != 1:
            raise NoValue(f"{path} is known for one workload or for all, and where picks "
                          f"{len(workloads)}")
        return _field(workloads[0], path)
    return times


def _judged_pct(right: Sequence[str], wrong: Sequence[str]) -> Callable[[list[Result]], float]:
    def share(flows: list[Result]) -> float:
        hits, misses = (sum(_field(flow, f"judged_losses.{kind}")
                            for flow in flows for kind in kinds) for kinds in (right, wrong))
        if not hits + misses:
            raise NoValue("no such loss was judged")
        return 100 * hits / (hits + misses)
    return share


def _utilisation_pct(result: Result) -> float:
    if not result.get("ceiling_is_bound", True):
        raise Meaningless("utilisation_pct is left out where the flows do not all cross one link, "
                          "since no ceiling bounds them; plot goodput_kbps")
    if not _field(result, "ceiling_kbps"):
        raise NoValue("the link could carry nothing")
    return 100 * _field(result, "goodput_kbps") / _field(result, "ceiling_kbps")


def _balance(result: Result) -> float:
    ratio = _field(result, "main_to_cross")
    return 1 / ratio if ratio > 1 else ratio


def _starved_pct(flows: list[Result]) -> float:
    limit = STARVED_BELOW * statistics.fmean(_goodputs(flows))
    return 100 * statistics.fmean(goodput < limit or goodput == 0 for goodput in _goodputs(flows))


def _unfinished_pct(flows: list[Result]) -> float:
    return 100 * statistics.fmean(flow["completed_s"] is None for flow in flows)


def _hop_goodput_kbps(flows: list[Result]) -> float:
    """A flow that began out of reach has crossed at least one hop with all that it delivered."""
    return sum(_field(flow, "goodput_kbps") * max(_field(flow, "hops"), 1) for flow in flows)


def _share(pick: Callable[[list[float]], float]) -> Callable[[list[Result]], float]:
    def share(flows: list[Result]) -> float:
        mean = statistics.fmean(_goodputs(flows))
        return pick(_goodputs(flows)) / mean if mean else 0
    return share


METRICS = {
    "utilisation_pct": Metric("Goodput over the link's ceiling (%)", of_run=_utilisation_pct),
    "goodput_kbps": Metric("Goodput (kb/s)", _total_goodput, adds_goodputs=True),
    "flow_goodput_kbps": Metric("Mean goodput of a flow (kb/s)",
                                lambda flows: statistics.fmean(_goodputs(flows))),
    SHARE: Metric("Share of the goodput (%)", _total_goodput, adds_goodputs=True),
    "sending_kbps": Metric("Mean sending rate of a flow (kb/s)", _mean_of("sending_kbps")),
    "main_to_cross": Metric("Main over cross goodput"),
    "main_cross_balance": Metric("Lower over higher of the two", of_run=_balance),
    "playback_success_pct": Metric("Application success (%)", _mean_of("playback_success_pct")),
    "congestion_recognised_pct": Metric(
        "Queue drops judged congestion (%)",
        _judged_pct(["queue_as_congestion"], ["queue_as_wireless"])),
    "wireless_recognised_pct": Metric(
        "Link errors judged wireless (%)",
        _judged_pct(["wireless_as_wireless"], ["wireless_as_congestion"])),
    "judged_right_pct": Metric(
        "Losses judged rightly (%)", _judged_pct(["queue_as_congestion", "wireless_as_wireless"],
                                                 ["queue_as_wireless", "wireless_as_congestion"])),
    "retransmitted_pct": Metric("Bytes resent (%)", _retransmitted_pct),
    "lost_pct": Metric("Segments lost (%)", _lost_pct),
    "delay_ms": Metric("One-way delay of a segment (ms)", _delay_ms),
    "delay_median_ms": Metric("Median one-way delay (ms)", _of_one("delay_median_ms")),
    "delay_p95_ms": Metric("95th percentile of one-way delay (ms)", _of_one("delay_p95_ms")),
    "flow_delay_median_ms": Metric("A flow's median delay (ms)", _mean_of("delay_median_ms")),
    "flow_delay_p95_ms": Metric("A flow's 95th percentile of delay (ms)", _mean_of("delay_p95_ms")),
    "queueing_p95_ms": Metric("95th percentile of queueing delay (ms)", _queueing_p95_ms),
    "needless_pct": Metric("Needless resends (%)", _needless_pct),
    "mean_window": Metric("Mean window (segments)", _mean_of("mean_window")),
    "slow_start_pct": Metric("Time in slow start (%)", _mean_of("slow_start_pct")),
    "max_rto_s": Metric("A flow's longest timeout (s)", _mean_of("max_rto_s")),
    "jain": Metric("Jain's index", lambda flows: jain_index(_goodputs(flows))),
    "goodput_spread": Metric("Deviation of goodput over its mean", _share(statistics.pstdev)),
    "lowest_share": Metric("Lowest goodput over the mean", _share(min)),
    "highest_share": Metric("Highest goodput over the mean", _share(max)),
    "starved_pct": Metric("Starved flows (%)", _starved_pct),
    "unfinished_pct": Metric("Unfinished flows (%)", _unfinished_pct),
    "hop_goodput_kbps": Metric("Goodput times hops (kb/s)", _hop_goodput_kbps, adds_goodputs=True),
    "timeouts": Metric("Timeouts of a flow", _mean_of("timeouts")),
    "window_cuts": Metric("Window cuts of a flow", _mean_of("window_cuts")),
    "reordered_segments": Metric("Reordered segments of a flow", _mean_of("reordered_segments")),
    "needless_retransmissions": Metric("Needless resends of a flow",
                                       _mean_of("needless_retransmissions")),
    STOLEN: Metric("Bandwidth stolen (%)"),
    "completion_s": Metric("Mean completion time (s)"),
    **{f"transfers.{name}": Metric(LABELS[name], _of_workloads(f"transfers.{name}"))
       for name in ("mean_s", "median_s", "p95_s", "p99_s", "unfinished")},
    "ceiling_kbps": Metric("Link's ceiling"),
    "ceiling_beside_udp_kbps": Metric("Ceiling beside UDP"),
    "udp.lost_pct": Metric("UDP packets lost (%)"),
    "udp.goodput_kbps": Metric("UDP goodput (kb/s)"),
    "drops.queue": Metric("Drops at queues (packets)"),
    "drops.channel_error": Metric("Drops by channel error (packets)"),
    "drops.outage": Metric("Drops in outages (packets)"),
    "drops.retry_limit": Metric("Drops at the retry limit (packets)"),
    "drops.no_route": Metric("Drops for want of a route (packets)"),
    "drops.policer": Metric("Drops at policers (packets)"),
    "ecn_marks": Metric("ECN marks (packets)"),
    "link_failure_pct": Metric(
        "Drops from link failures (%)",
        pooled=(["drops.retry_limit", "drops.no_route"],
                ["drops.queue", "drops.channel_error", "drops.outage"])),
    "routes.data_failures": Metric("Link failures met by data"),
    "routes.ack_failures": Metric("Link failures met by ACKs"),
    "routes.transmissions": Metric("Packets on the air"),
    "same_route_pct": Metric("Old route found again (%)",
                             pooled=(["routes.same_again"], ["routes.changed"])),
}


def metric_named(name: str) -> Metric:
    if name.startswith(FINAL):
        return Metric(f"{name.removeprefix(FINAL)} of a flow", _mean_of(name))
    if name.startswith(PATHS):
        label = LABELS.get(name.rpartition(".")[2], name)
        return Metric(label, _of_workloads(name) if name.startswith(BY_SIZE) else None)
    return METRICS[name]


def result_of(outcomes: Outcomes, run: Run) -> Result:
    outcome = outcomes[run]
    if isinstance(outcome, Failure):
        raise NoValue(f"a run failed: {command_line(run)}: {outcome.reason}")
    return outcome


def flows_of(result: Result, where: Flags) -> list[Result]:
    flows = [flow for flow in result["flows"]
             if all(flow.get(field) == value for field, value in where.items())]
    if not flows:
        raise NoValue(f"no flow has {dict(where)}")
    return flows


def _compute(result: Result, name: str, where: Flags) -> float:
    metric = metric_named(name)
    if metric.of_run:
        return metric.of_run(result)
    if not metric.of_flows or not where and has_path(result, name):
        return _field(result, name)
    if metric.adds_goodputs:
        result = _over_one_span(result)
    flows = flows_of(result, where)
    if name in PERCENTILES and len(flows) == len(result["flows"]):
        return _field(result, name)
    if name != SHARE:
        return metric.of_flows(flows)
    total = metric.of_flows(result["flows"])
    if not total:
        raise NoValue("there is no goodput to share")
    return 100 * metric.of_flows(flows) / total


def _read(outcomes: Outcomes, run: Run, metric: str, where: Flags) -> float:
    result = result_of(outcomes, run)
    try:
        return _compute(result, metric, where)
    except Meaningless:
        raise
    except NoValue as error:
        raise NoValue(f"{error}: {command_line(run)}") from None


def _stolen(outcomes: Outcomes, sweep: Sweep, series: Series, point: Point) -> Estimate:
    """What the flows that the mix shares with the baseline lose, against the same flows there."""
    assert sweep.baseline
    beside_others, among_equals = [], []
    for seed in sweep.seeds:
        mixed, plain = (_over_one_span(result_of(outcomes, sweep.run(one, point, seed)))["flows"]
                        for one in (series, sweep.baseline))
        if len(mixed) != len(plain):
            raise NoValue(f"{series.name} and the baseline differ in their number of flows")
        pairs = [(a, b) for a, b in zip(mixed, plain) if a["protocol"] == b["protocol"]]
        beside_others.append(sum(a["goodput_kbps"] for a, _ in pairs))
        among_equals.append(sum(b["goodput_kbps"] for _, b in pairs))
    return shortfall_pct(Estimate(tuple(beside_others)), Estimate(tuple(among_equals)))


def _pooled_pct(results: list[Result], part: Sequence[str], rest: Sequence[str]) -> Estimate:
    inside, total = (
        Estimate(tuple(scale * sum(_field(result, path) for path in paths) for result in results))
        for scale, paths in ((100, part), (1, [*part, *rest])))
    if not total.mean:
        raise NoValue(f"{', '.join([*part, *rest])} are 0 on every seed")
    return Estimate(ratio(inside, total).values, (0, 100))


def measure(outcomes: Outcomes, sweep: Sweep, metric: str, series: Series,
            point: Point) -> Estimate:
    """Over every seed. Raises NoValue if one is missing: a mean of the rest would mislead."""
    if metric == STOLEN:
        return _stolen(outcomes, sweep, series, point)
    return measure_runs(outcomes, [sweep.run(series, point, seed) for seed in sweep.seeds], metric,
                        {**series.where, **point.where})


def measure_runs(outcomes: Outcomes, runs: Sequence[Run], metric: str, where: Flags) -> Estimate:
    """The same for runs that differ only in their seeds, and any metric that needs no baseline."""
    if pooled := metric_named(metric).pooled:
        return _pooled_pct([result_of(outcomes, run) for run in runs], *pooled)
    values = tuple(_read(outcomes, run, metric, where) for run in runs)
    if metric not in FLOORS:
        return Estimate(values, limits_of(metric))
    flows = max(len(flows_of(result_of(outcomes, run), where)) for run in runs)
    return Estimate(values, limits_of(metric), min(FLOORS[metric](flows), *values))


def is_of_one_run(metric: str) -> bool:
    return metric != STOLEN and (metric in METRICS or metric.startswith(PATHS))


def value_of(result: Result, metric: str) -> float | None:
    """None if this run has no such thing."""
    try:
        pooled = metric_named(metric).pooled
        return _pooled_pct([result], *pooled).mean if pooled else _compute(result, metric, {})
    except (NoValue, KeyError):  # an earlier release's result lacks some fields
        return None
