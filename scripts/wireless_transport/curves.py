"""The numbers behind a figure."""

import bisect
from dataclasses import dataclass

from .estimates import Estimate, NoValue
from .experiment import Figure, Panel, Series
from .metrics import METRICS, flows_of, measure, result_of
from .runner import Outcomes
from .simulator import Scalar, flag_text


@dataclass(frozen=True)
class Curve:
    name: str
    series: Series | None
    """None for a ceiling."""
    xs: list[Scalar]
    estimates: list[Estimate | None]


@dataclass(frozen=True)
class FigureData:
    figure: Figure
    curves: list[list[Curve]]
    """For each panel."""
    gaps: list[str]
    """Why points are missing."""


def _swept(panel: Panel, metric: str, series: Series, outcomes: Outcomes,
           gaps: list[str]) -> list[Estimate | None]:
    estimates: list[Estimate | None] = []
    for point in panel.sweep.points:
        try:
            estimates.append(measure(outcomes, panel.sweep, metric, series, point))
        except NoValue as error:
            gaps.append(f"{series.name} has no value at {point.x}: {error}")
            estimates.append(None)
    return estimates


def _sweep_curves(panel: Panel, outcomes: Outcomes, gaps: list[str]) -> list[Curve]:
    xs = [point.x for point in panel.sweep.points]
    curves = [Curve(series.name, series, xs, _swept(panel, panel.metric, series, outcomes, gaps))
              for series in panel.series]
    curves += [Curve(series.name, series, xs, [estimates.get(flag_text(x)) for x in xs])
               for series, estimates in panel.references]
    return curves + [Curve(METRICS[metric].label, None, xs,
                           _swept(panel, metric, panel.series[0], outcomes, gaps))
                     for metric in panel.ceilings]


def _trace_curves(panel: Panel, outcomes: Outcomes, gaps: list[str]) -> list[Curve]:
    curves = []
    for series in panel.series:
        run = panel.sweep.run(series, panel.sweep.points[0], panel.seeds[0])
        try:
            columns = flows_of(result_of(outcomes, run), series.where)[0]["series"]
            first = bisect.bisect_left(columns.get("time_s", []), panel.since_s)
            for column, name in panel.trace:
                if column not in columns:
                    raise NoValue(f"there is no column {column}, only {', '.join(columns)}")
                legend = [series.name] * (len(panel.series) > 1) + [name] * (len(panel.trace) > 1)
                curves.append(Curve(", ".join(legend) or name, series, columns["time_s"][first:],
                                    [None if y is None else Estimate((y,))
                                     for y in columns[column][first:]]))
        except NoValue as error:
            gaps.append(f"{series.name} has no trace: {error}")
    return curves


def collect(figure: Figure, outcomes: Outcomes) -> FigureData:
    gaps: list[str] = []
    curves = [(_trace_curves if panel.trace else _sweep_curves)(panel, outcomes, gaps)
              for panel in figure.panels]
    return FigureData(figure, curves, list(dict.fromkeys(gaps)))
