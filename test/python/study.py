"""A tiny study, and what the tests of scripts/reproduce do with it."""

import csv
import sqlite3
from contextlib import closing

STUDY = """format = 1
title = "A <b>small</b> study"
[sweeps.loss]
flags = { duration = 2, rate = "1Mbps" }
vary = "loss"
values = [0.01, 0.1]
seeds = 2
series = ["reno", "sack"]
[[figures]]
id = "1"
title = "Costs $5 <script>"
sweep = "loss"
metric = "goodput_kbps"
[[claims]]
id = "S1"
says = "Loss lowers goodput"
figure = "1"
series = "sack"
at = 0.1
over_at = 0.01
sign = "-"
"""


def arguments(study, sim, *more):
    return ["reproduce", study, "--out", study.parent / "out", "--sim", sim, *more]


def rows(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def runs_started(folder):
    log = folder / "runs.log"
    return log.read_text().splitlines() if log.exists() else []


def stored(folder):
    with closing(sqlite3.connect(folder / "out/runs.sqlite")) as database:
        return database.execute("SELECT count(*) FROM runs").fetchone()[0]
