"""A tiny study, and what the tests of scripts/reproduce do with it."""

import csv
import sqlite3
from contextlib import closing
from pathlib import Path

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
MOVING_STUDY = (STUDY.replace('vary = "loss"', 'vary = "start-spread"')
                .replace("duration =", 'topology = "manet", movement = "scene.tcl", duration ='))
NEAR, FAR = 100, 900
"""Metres between two nodes that do and do not hear each other."""


def scene(metres):
    return "".join(f"$node_({node}) set X_ {metres * node}\n$node_({node}) set Y_ 0\n"
                   for node in (0, 1))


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


def is_running(pid):
    """A zombie is not, though its number is still taken."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False
