"""The shipped experiments, and the results that the docs publish."""

import csv
import re
import tomllib
from collections import Counter

import pytest
from conftest import SIM

from wireless_transport.command import ROOT
from wireless_transport.experiment import PROFILES
from wireless_transport.loader import load_experiment
from wireless_transport.runner import check_flags
from wireless_transport.simulator import Simulator
from wireless_transport.styles import EXPERIMENTS, style_of

PAPERS = sorted(EXPERIMENTS.glob("*.toml"))
STYLED = tomllib.loads((EXPERIMENTS / "common/styles.toml").read_text())["protocols"]


def published(paper):
    with (ROOT / "doc/results/claims.csv").open() as file:
        return {row["id"]: row for row in csv.DictReader(file) if row["experiment"] == paper.stem}


@pytest.mark.parametrize("paper", PAPERS, ids=lambda path: path.stem)
class TestPaper:
    def test_wt_sim_accepts_every_run(self, paper):
        runs = [run for profile in PROFILES for figure in load_experiment(paper, profile).headline
                for panel in figure.panels for run in panel.runs()]
        assert runs
        check_flags(Simulator(SIM, 60), runs, 2)

    def test_no_setting_is_idle_and_no_reference_is_left_out(self, paper):
        experiment = load_experiment(paper, "standard")
        assert experiment.warnings == ()
        assert {panel.warnings for one in experiment.figures for panel in one.panels} == {()}

    def test_claims_use_seeds_that_no_choice_was_made_on(self, paper):
        seeds = {seed for claim in load_experiment(paper, "paper").claims for part in claim.parts
                 for panel in part.panels for seed in panel.seeds}
        assert min(seeds) == 1 and max(seeds) <= 100

    def test_every_published_miss_has_a_cause(self, paper):
        rows = published(paper)
        for claim in load_experiment(paper, "standard").claims:
            for part in claim.parts:
                row = rows[part.id]
                assert row["measured"]
                assert row["verdict"] == "reproduced" or row["cause"], part.id

    def test_the_readme_counts_the_published_verdicts(self, paper):
        experiment = load_experiment(paper, "standard")
        counts = Counter(published(paper)[claim.id]["verdict"] for claim in experiment.claims)
        cells = " | ".join(str(counts[verdict]) for verdict in
                           ("reproduced", "direction", "inconclusive", "contradicted"))
        assert f"(doc/results/{paper.stem}.md) | {cells} |" in (ROOT / "README.md").read_text()


def test_the_readme_totals_the_published_verdicts():
    counts = Counter(published(paper)[claim.id]["verdict"] for paper in PAPERS
                     for claim in load_experiment(paper, "standard").claims)
    assert (f"of {counts.total()} claims, {counts['reproduced']} are reproduced, "
            f"{counts['direction']} hold in direction only, {counts['inconclusive']} are "
            f"inconclusive and {counts['contradicted']} are contradicted"
            ) in " ".join((ROOT / "README.md").read_text().split())


def test_no_two_protocols_look_alike():
    looks = [(style_of(name).colour, style_of(name).marker) for name in STYLED]
    assert len(set(looks)) == len(looks) > 0


def test_the_docs_links_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "doc").rglob("*.md")]
    links = [(page, target) for page in pages
             for target in re.findall(r"[^[]\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text())]
    assert links
    assert [link for link in links if not (link[0].parent / link[1]).exists()] == []
