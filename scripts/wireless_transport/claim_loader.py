"""Reads an experiment file's claims."""

import string
from collections.abc import Iterable
from dataclasses import replace

from .comparisons import ACROSS_POINTS, NO_EFFECT
from .experiment import Claim, Figure, Panel, Part, Rule
from .tables import Table

RULES = ("size", "sign", "at_most", "at_least", "near")
PART_KEYS = ("figure", "metric", "sweep", "series", "over", "compare", "at", "over_at",
             "tolerance", "cause", *RULES)


def _read_rule(table: Table, compare: str) -> Rule:
    given = [kind for kind in RULES if kind in table]
    if len(given) != 1:
        table.fail("size", f"a claim needs exactly one of {', '.join(RULES)}")
    kind = given[0]
    if kind not in ("size", "sign"):
        tolerance = table.get("tolerance", float)
        if tolerance < 0:
            table.fail("tolerance", "cannot be negative")
        return Rule(kind, table.get(kind, float), tolerance)
    if "tolerance" in table:
        table.fail("tolerance", f"has no effect with {kind}")
    if kind == "sign":
        return Rule(kind, table.pick(kind, table.get(kind, str), {"+": 1, "-": -1}))
    if table.get(kind, float) == NO_EFFECT[compare]:
        table.fail(kind, "is no effect at all; use near")
    return Rule(kind, table.get(kind, float))


def _series_ids(table: Table, key: str, panel: Panel) -> tuple[str, ...]:
    ids = {series.id: series.id for series in panel.series}
    return tuple(table.pick(key, name, ids) for name in table.texts(key))


def _check_against(panel: Panel, part: Part, table: Table) -> None:
    for key in ("series", "over"):
        _series_ids(table, key, panel)
    xs = [point.x for point in panel.sweep.points]
    if part.at not in (*ACROSS_POINTS, *xs):
        table.fail("at", f"takes {', '.join(ACROSS_POINTS)}, or one of {xs}")
    if part.over_at not in (None, *xs):
        table.fail("over_at", f"takes one of {xs}")


def _merged(panels: Iterable[Panel]) -> tuple[Panel, ...]:
    """Panels that only share out the series of one sweep count as one."""
    merged: dict[tuple[str, str], Panel] = {}
    for panel in panels:
        key = panel.sweep.id, panel.metric
        merged[key] = (replace(panel, title="", series=merged[key].series + panel.series)
                       if key in merged else panel)
    return tuple(merged.values())


def _read_part(table: Table, part_id: str, figures: dict[str, Figure]) -> Part:
    figure = table.pick("figure", table.get("figure", str), figures)
    panels = _merged(panel for panel in figure.panels if panel.metric
                     and table.get("metric", str, panel.metric).lower() == panel.metric.lower()
                     and table.get("sweep", str, panel.sweep.id) == panel.sweep.id)
    if len({panel.metric for panel in panels}) != 1:
        table.fail("metric", f"must pick one of the metrics that figure {figure.id} plots")
    series, over = (_series_ids(table, key, panels[0]) for key in ("series", "over"))
    if not series:
        table.fail("series", "is missing")
    kinds = ("change", "ratio", "difference") if over or "over_at" in table else ("value",)
    compare = table.choice("compare", kinds, kinds[0])
    part = Part(id=part_id, says=table.get("says", str), figure=figure, panels=panels,
                series=series, over=over, compare=compare, at=table.scalar("at", "each"),
                over_at=table.scalar("over_at") if "over_at" in table else None,
                rule=_read_rule(table, compare), cause=table.get("cause", str, ""))
    for panel in panels:
        _check_against(panel, part, table)
    return part


def read_claim(table: Table, figures: dict[str, Figure]) -> Claim:
    """A claim with one part is written as that part."""
    several = table.tables("parts")
    table.allow("id", "says", "parts", *(() if several else PART_KEYS))
    if len(several) > len(string.ascii_lowercase):
        table.fail("parts", "takes at most 26")
    claim_id = table.name("id")
    parts = [_read_part(part.allow("says", *PART_KEYS), claim_id + letter, figures)
             for part, letter in zip(several, string.ascii_lowercase)]
    return Claim(claim_id, table.get("says", str),
                 tuple(parts or [_read_part(table, claim_id, figures)]))
