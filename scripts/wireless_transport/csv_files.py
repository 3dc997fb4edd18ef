"""Writes CSV that a spreadsheet will not run, and exports every run as such."""

import csv
import io
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from .command import replace_file
from .experiment import Experiment, Figure
from .runner import Outcomes
from .simulator import Failure, Scalar, flag_text

Row = dict[str, Scalar]

FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")
QUANTITY = re.compile(r"[+-]?([\d.]+(e[+-]?\d+)?\s*%?)?")
"""As -44%, or a bare sign. These begin as a formula does, but compute nothing."""


def _cell(value: Scalar, digits: int) -> Scalar:
    if isinstance(value, bool):
        return flag_text(value)
    if isinstance(value, float):
        return f"{value:.{digits}g}" if math.isfinite(value) else ""
    if isinstance(value, str) and FORMULA.match(value) and not QUANTITY.fullmatch(value):
        return "'" + value
    return value


def write_csv(path: Path, columns: Sequence[str], rows: Iterable[Sequence[Scalar]],
              digits: int = 6) -> None:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [_cell(value, digits) for value in row] for row in (columns, *rows))
    replace_file(path, text.getvalue())


def _flatten(record: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Scalar]]:
    """Lists, which hold flows and time series, are left out."""
    for name, value in record.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{name}.")
        elif value is not None and not isinstance(value, list):
            yield prefix + name, value


def _write_rows(path: Path, rows: Sequence[Row]) -> None:
    columns = list(dict.fromkeys(name for row in rows for name in row))
    write_csv(path, columns, ([row.get(name, "") for name in columns] for row in rows), digits=15)


def export_runs(selection: Iterable[tuple[Experiment, Sequence[Figure]]], outcomes: Outcomes,
                folder: Path) -> None:
    """runs.csv has a row for each run, and flows.csv one for each of its flows."""
    labelled = {
        (experiment.name, panel.sweep.id, series.id, flag_text(point.x), seed):
            outcomes[panel.sweep.run(series, point, seed)]
        for experiment, figures in selection for figure in figures for panel in figure.panels
        for series, point in panel.cases() for seed in panel.seeds}
    runs: list[Row] = []
    flows: list[Row] = []
    for label, outcome in labelled.items():
        key: Row = dict(zip(("experiment", "sweep", "series", "x", "seed"), label))
        if isinstance(outcome, Failure):
            runs.append({**key, "failure": outcome.reason})
            continue
        results = {name: value for name, value in outcome.items()
                   if name not in ("format", "settings")}
        runs.append({**key, "failure": "", **dict(_flatten(results)),
                     **dict(_flatten(outcome["settings"], "settings."))})
        flows += [{**key, **dict(_flatten(flow))} for flow in outcome["flows"]]
    _write_rows(folder / "runs.csv", runs)
    _write_rows(folder / "flows.csv", flows)
