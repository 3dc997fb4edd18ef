"""The shipped experiments, and the results that the docs publish."""

import csv
import re
import tomllib
from collections import Counter

import pytest
from conftest import SIM

from wireless_transport.base.command import ROOT
from wireless_transport.base.estimates import ANY
from wireless_transport.reading.loader import load_experiment
from wireless_transport.reading.styles import EXPERIMENTS, STUDIES, style_of
from wireless_transport.running.runner import check_flags
from wireless_transport.running.simulator import Simulator
from wireless_transport.studies.experiment import PROFILES

PAPERS = sorted(EXPERIMENTS.glob("*.toml"))
STYLED = tomllib.loads((EXPERIMENTS / "common/styles.toml").read_text())["protocols"]
OPEN_AT_FIRST = "A2 A5 A7 A9 L2 L5 N6 R1 R4 U11 U14".split()
"""The claims that were inconclusive in the results of 85ff941."""


def parts_of(paper, profile):
    return [part for claim in load_experiment(paper, profile).claims for part in claim.parts]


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

    @pytest.mark.parametrize("profile", ["quick", "paper"])
    def test_no_setting_is_idle_and_no_reference_is_left_out(self, paper, profile):
        experiment = load_experiment(paper, profile)
        assert experiment.warnings == ()
        assert {panel.warnings for one in experiment.figures for panel in one.panels} == {()}

    def test_claims_use_seeds_that_no_choice_was_made_on(self, paper):
        seeds = {seed for claim in load_experiment(paper, "paper").claims for part in claim.parts
                 for panel in part.panels for seed in panel.seeds}
        assert min(seeds) == 1 and max(seeds) <= 100

    def test_every_published_miss_has_a_cause(self, paper):
        """With needs_causes, --publish refuses a miss whose cause the runs do not show."""
        experiment = load_experiment(paper, "standard")
        assert experiment.needs_causes
        rows = published(paper)
        for claim in experiment.claims:
            for part in claim.parts:
                row = rows[part.id]
                assert row["measured"]
                assert row["verdict"] == "reproduced" or row["cause"], part.id

    def test_the_published_verdicts_have_the_seeds_of_the_paper_profile(self, paper):
        rows = published(paper)
        assert [part.id for part in parts_of(paper, "paper")
                if int(rows[part.id]["seeds"]) not in {len(one.seeds) for one in part.panels}] == []
        assert "--profile paper` with" in (ROOT / f"doc/results/{paper.stem}.md").read_text()

    def test_the_runs_can_refute_every_cause(self, paper):
        causes = [cause for part in parts_of(paper, "paper") for cause in part.causes]
        assert causes
        assert [cause.text for cause in causes
                if all(number.limits == ANY for number in cause.numbers)] == []

    def test_a_claim_has_30_seeds_or_60_if_it_was_open_and_no_recheck(self, paper):
        assert [part.id for claim in load_experiment(paper, "paper").claims for part in claim.parts
                if part.recheck or min(len(panel.seeds) for panel in part.panels)
                < (60 if claim.id in OPEN_AT_FIRST else 30)] == []

    def test_quick_has_ten_seeds_and_the_main_figure(self, paper):
        quick = load_experiment(paper, "quick")
        assert quick.opening.figure in quick.headline
        assert all(len(panel.seeds) >= 30
                   for part in quick.opening.claim.parts for panel in part.panels)
        assert min(len(panel.seeds) for part in parts_of(paper, "quick")
                   for panel in part.panels) == 10

    def test_the_protocols_of_a_figure_have_their_own_colours_and_markers(self, paper):
        for figure in load_experiment(paper, "paper").figures:
            series = [one for panel in figure.panels for one in panel.series]
            protocols = {one.style for one in series}
            assert protocols <= STYLED.keys()
            assert len({style_of(name).marker for name in protocols}) == len(protocols), figure.id
            assert [one for one in series if one.colour and one.id == one.style] == []


def test_the_readme_totals_the_published_verdicts():
    counts = Counter(published(paper)[claim.id]["verdict"] for paper in PAPERS
                     for claim in load_experiment(paper, "standard").claims)
    assert (f"of {counts.total()} claims, {counts['reproduced']} are reproduced, "
            f"{counts['direction']} hold in direction only, {counts['inconclusive']} are "
            f"inconclusive and {counts['contradicted']} are contradicted"
            ) in " ".join((ROOT / "README.md").read_text().split())


def test_every_page_names_the_same_build():
    [builds] = {tuple(re.findall(r"build `?([0-9a-f]{16})", page.read_text()))
                for page in (ROOT / "doc/results").glob("*.md")}
    assert len(builds) == 1


@pytest.mark.parametrize("study", sorted(STUDIES.glob("*.toml")), ids=lambda path: path.stem)
def test_a_shipped_study_has_no_idle_setting(study):
    experiment = load_experiment(study, "paper")
    assert experiment.figures and experiment.warnings == ()


def test_no_published_figure_is_left_over():
    folder = ROOT / "doc/results"
    shown = {folder / target for page in folder.glob("*.md")
             for target in re.findall(r"\]\(([^)]+\.svg)\)", page.read_text())}
    assert shown == set(folder.rglob("*.svg"))


def test_no_two_protocols_look_alike():
    assert len({style_of(name).colour for name in STYLED}) == len(STYLED) > 0
    compared = [name for name in STYLED if name.endswith("-plus") or f"{name}-plus" in STYLED]
    compared += ["cubic", "bbr", "bbr3"]
    assert len({style_of(name).marker for name in compared}) == len(compared)


def test_the_claims_that_chose_a_reading_are_marked_as_calibration():
    claims = [claim for paper in PAPERS for claim in load_experiment(paper, "paper").claims]
    whole = {claim.id for claim in claims if all(part.calibration for part in claim.parts)}
    parts = {part.id for claim in claims if claim.id not in whole
             for part in claim.parts if part.calibration}
    assert whole | parts == set(
        "U1 U3a U8 U9b U10b L1a L2a L6 A7 R4 R5 R6 R10 N4 N5 N7".split())


def anchors(page):
    """As GitHub makes them from the headings."""
    text = page.read_text()
    return {*re.findall(r'<a id="([^"]+)"', text),
            *(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
              for heading in re.findall(r"(?m)^#+ (.*)", text))}


def test_the_docs_links_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "doc").rglob("*.md")]
    links = [(page.name, page.parent / (path or page.name), anchor) for page in pages
             for path, anchor in re.findall(r"[^[=]\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text())]
    assert links
    assert [(name, target.name, anchor) for name, target, anchor in links
            if not target.exists() or anchor and anchor not in anchors(target)] == []
