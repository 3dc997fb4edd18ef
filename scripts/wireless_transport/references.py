"""Reads results from elsewhere, such as another simulator's, to draw beside ours."""

import csv
import io
import math
from collections import defaultdict

from .estimates import Estimate
from .experiment import Reference, Series
from .tables import Table, read_text

COLUMNS = ["series", "x", "value"]


def read_references(table: Table, xs: list[str]) -> tuple[Reference, ...]:
    """The file that the key `references` names: a row for each run. Other xs are left out."""
    path = table.file("references")
    try:
        rows = list(csv.reader(io.StringIO(read_text(path))))
    except (OSError, UnicodeError, csv.Error) as error:
        table.fail("references", f"cannot read {path}: {error}")
    if not rows or rows[0] != COLUMNS:
        table.fail("references", f"{path} must begin with the line {','.join(COLUMNS)}")
    values: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for line, row in enumerate(rows[1:], 2):
        if not row:
            continue
        try:
            name, x, text = row
            if not math.isfinite(value := float(text)):
                raise ValueError(text)
        except ValueError:
            table.fail("references", f"{path}:{line} is not a series, an x and a number")
        if x.strip() in xs:
            values[name][x.strip()].append(value)
    if not values:
        table.fail("references", f"{path} has none of the sweep's values, {', '.join(xs)}")
    return tuple((Series(name, name, "reference", {}),
                  {x: Estimate(tuple(runs)) for x, runs in points.items()})
                 for name, points in values.items())
