"""Keeps what was published before, for the figures that a command did not run."""

import csv
import math
from dataclasses import dataclass, replace
from pathlib import Path

from . import wording
from .claims import NOT_RUN, Finding, Judgement
from .estimates import Estimate
from .experiment import Figure

Row = dict[str, str]


@dataclass(frozen=True)
class Recorded(Estimate):
    """An estimate of which only the mean and the interval are left."""

    ends: tuple[float, float] = (-math.inf, math.inf)

    @property
    def low(self) -> float:
        return self.ends[0]

    @property
    def high(self) -> float:
        return self.ends[1]


def read_rows(table: Path) -> list[Row]:
    if not table.exists():
        return []
    with table.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def still_stands(figure: Figure, page: str) -> bool:
    """Whether the page shows the figure with just the settings that it has now."""
    section = page.partition(f"\n### Fig. {figure.id}. ")[2].partition("\n### ")[0]
    shown = [line for line in section.splitlines()
             if line.endswith("`") and line.startswith("- ") and not line.startswith("- Remake")]
    return shown == [f"- {name}: `{text}`" for name, text in wording.settings(figure)]


def _recall(finding: Finding, row: Row) -> Finding:
    part = finding.part
    asked = (part.figure.id, wording.paper_value(part), part.compare, part.says)
    if not row.get("measured") or asked != tuple(
            row.get(column) for column in ("figure", "paper", "compare", "says")):
        return finding
    ends = float(row["low"] or -math.inf), float(row["high"] or math.inf)
    estimate = Recorded((float(row["measured"]),) * int(row["seeds"]), ends=ends)
    return Finding(part, row["verdict"], estimate, row["where"])


def complete(judgement: Judgement, kept: list[Figure], rows: dict[str, Row]) -> Judgement:
    """Parts that were not run take their published rows, unless figure or claim has changed."""
    return replace(judgement, findings=tuple(
        _recall(finding, rows.get(finding.part.id, {}))
        if finding.verdict == NOT_RUN and finding.part.figure in kept else finding
        for finding in judgement.findings))
