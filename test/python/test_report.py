"""What a reader sees first, on made-up results."""

import re
from xml.etree import ElementTree

import pytest
from made_up import CAUSE, STUDY, chapter_of
from study import rows

from wireless_transport.pages import summary
from wireless_transport.pages.curves import collect
from wireless_transport.pages.looks import depths, neutral_beside
from wireless_transport.pages.overview import marks_of
from wireless_transport.pages.plots import draw
from wireless_transport.pages.report import publish, write_report
from wireless_transport.reading.loader import load_experiment


def test_the_report_and_the_page_open_with_the_picture_and_mark_calibration(tmp_path):
    chapter, outcomes = chapter_of(tmp_path, STUDY + "calibration = true\n" + CAUSE)
    write_report([chapter], outcomes, tmp_path / "out")
    publish([chapter], outcomes, tmp_path / "out", tmp_path / "doc")
    report, page = ((tmp_path / name).read_text() for name in ("out/report.html", "doc/study.md"))
    for text, order in ((report, ["<svg", 'id="contents"', "<table", "<img", "Flags, seeds"]),
                        (page, ["claims.svg", "Contents", "| Claim", "fig-1.svg", "<details>"])):
        places = [text.index(mark) for mark in ("S1 (calibration) is contradicted", *order)]
        assert places == sorted(places) and text.count("not of the authors") == (text is page)
        assert set(re.findall(r'(?:href="|\]\()#([^")]+)', text)) <= {
            "verdicts", "causes", "figures", *re.findall(r'id="([^"]+)"', text)}
    assert "| SACK doubles the goodput (calibration) |" in page
    assert "- **S1, contradicted (calibration).** " in page
    assert "| +100% | −11.1% (−11.1 to −11.1) | Fig. [1](#fig-1), 10 seeds, loss 0.1 |" in page
    picture = " ".join(ElementTree.parse(tmp_path / "doc/study/claims.svg").getroot().itertext())
    assert all(text in picture for text in ("Calibration", "−11.1%", "Claimed: +100%"))
    assert "aper" not in picture and "| It says | Claimed |" in page
    [row] = rows(tmp_path / "doc/claims.csv")
    assert list(row)[:13] == ["id", "figure", "paper", "measured", "low", "high", "seeds",
                              "verdict", "experiment", "compare", "where", "says", "cause"]
    assert (row["calibration"], row["why"]) == (
        "true", "wrong sign; needs more than the link can carry")


def test_a_study_that_cites_a_paper_calls_the_claims_the_papers(tmp_path):
    chapter, outcomes = chapter_of(tmp_path, 'citation = "A paper."\n' + STUDY + CAUSE)
    write_report([chapter], outcomes, tmp_path / "out")
    publish([chapter], outcomes, tmp_path / "out", tmp_path / "doc")
    picture = (tmp_path / "doc/study/claims.svg").read_text()
    assert "Paper: +100%" in picture and "The paper's value" in picture
    assert "| The paper says | Paper |" in (tmp_path / "doc/study.md").read_text()
    assert ">The paper says</th>" in (tmp_path / "out/report.html").read_text()


@pytest.mark.parametrize("sack, tied", [(50, True), (40, False)])
def test_the_picture_says_when_a_claim_is_contradicted_as_a_tie(tmp_path, sack, tied):
    chapter, outcomes = chapter_of(tmp_path, STUDY.replace("size = 100", "sign = '+'"), reno=50,
                                   sack=sack, spread=0.1)
    write_report([chapter], outcomes, tmp_path / "out")
    assert ("ours is a tie" in (tmp_path / "out/study/claims.svg").read_text()) == tied


OPENING = """[opening]
claim = "S1"
[[opening.sentences]]
explains = "reproduced"
text = "SACK gets {gain} times Reno's goodput."
numbers.gain = { series = "sack", over = "reno", compare = "ratio", at = 0.1, below = 2.4 }
"""
MAIN = "The main claim, “SACK doubles the goodput”,"


@pytest.mark.parametrize("results, said", [
    ({"sack": 80}, "SACK gets 2.00 times Reno's goodput (claim S1). Of 1 claim, 1 is reproduced."),
    ({"sack": 100}, f"{MAIN} is reproduced (claim S1). Of 1 claim, 1 is reproduced."),
    ({"sack": 30}, f"{MAIN} is contradicted (claim S1). Of 1 claim, 1 is contradicted."),
    ({"figures": ["C1"]}, f"{MAIN} was not run in full (claim S1). No claim was judged in full."),
], ids=["borne out", "beyond its limit", "another verdict", "not run"])
def test_the_opening_says_only_what_the_runs_bear_out(tmp_path, results, said):
    assert summary.opening(chapter_of(tmp_path, STUDY + OPENING, reno=40, **results)[0]) == said


def test_the_main_figure_follows_the_picture_and_comes_before_what_was_left_out(tmp_path):
    text = STUDY + "calibration = true\n" + OPENING
    chapter, outcomes = chapter_of(tmp_path, text, reno=40, profile="quick", figures=["1"])
    write_report([chapter], outcomes, tmp_path / "out")
    publish([chapter], outcomes, tmp_path / "out", tmp_path / "doc")
    for name, picture, figure in (("out/report.html", "<svg", "<img"),
                                  ("doc/study.md", "claims.svg", "fig-1.svg")):
        page = (tmp_path / name).read_text()
        places = [page.index(mark) for mark in ("2.00 times", "which is calibration", picture,
                                                figure, "Judged on other points")]
        assert places == sorted(places)


@pytest.mark.parametrize("rule, sack", [
    (rule, sack) for rule in ("size = 100", "size = -50", "sign = '+'", "sign = '-'",
                              "at_most = 0\ntolerance = 5", "near = 90\ntolerance = 20")
    for sack in (10, 45, 80, 400)])
def test_a_mark_lies_in_the_band_just_when_the_claim_is_reproduced(tmp_path, rule, sack):
    chapter, _ = chapter_of(tmp_path, STUDY.replace("size = 100", rule), 40, sack, spread=1)
    [finding] = chapter.findings
    marks = marks_of(finding)
    assert 0 <= marks.low <= marks.mean <= marks.high <= 1
    assert (marks.band[0] <= marks.mean <= marks.band[1]) == (finding.verdict == "reproduced")


@pytest.mark.parametrize("options, said", [
    ({}, ""),
    ({"figures": ["C1"]}, "Left out, wholly or in part: S1."),
    ({"profile": "quick"},
     "Judged on other points or run lengths than in the profile named paper: S1."),
])
def test_it_says_what_it_left_out(tmp_path, options, said):
    assert summary.left_out(chapter_of(tmp_path, STUDY, **options)[0]) == said


@pytest.mark.parametrize("note, lacking", [
    ("As Fig. C1 shows.", "Fig. C1"),
    ("See Fig. C2.", "Fig. C2"),
    ("See Figs. C1 and C3.", "Figs. C1 and C3"),
    ("See Figs. C1 to C3.", "Figs. C1, C2 and C3"),
    ("See Figs. 1 and 12 of the paper, and Fig. C10.", ""),
])
def test_it_says_which_figures_a_note_names_in_vain(tmp_path, note, lacking):
    text = STUDY.replace('title = "Goodput"', f'title = "Goodput"\nnote = "{note}"') + "".join(
        f'[[figures]]\nid = "{name}"\ntitle = "More"\nsweep = "s"\nmetric = "jain"\n'
        for name in ("C2", "C3"))
    said = summary.left_out(chapter_of(tmp_path, text, figures=["1"])[0])
    assert said == (lacking and f"Named in a note, but not run: {lacking}.")


@pytest.mark.parametrize("sack, layers", [(89.5, [1, 0]), (80, [0, 0])])
def test_a_line_that_another_hides_is_found(tmp_path, sack, layers):
    [curves] = chapter_of(tmp_path, STUDY, sack=sack)[0].figures[0].curves
    assert depths(curves[:2], log=False) == layers


@pytest.mark.parametrize("own, second", [
    ("#777777", "#000000"), ("#222222", "#999999"), ("#009E73", "#666666")])
def test_a_second_trace_stands_out_from_its_protocols_colour(own, second):
    assert neutral_beside(own) == second


@pytest.mark.parametrize("names, slanted", [
    (["a", "b", "c", "d", "Westwood", "TcpWestwoodWt"], True),
    (["a", "Westwood", "b", "c", "TcpWestwoodWt", "d"], False),
])
def test_labels_are_slanted_if_two_neighbours_would_touch(tmp_path, names, slanted):
    points = ", ".join(f'{{ x = "{name}", flags = {{ loss = 0.{number} }} }}'
                       for number, name in enumerate(names))
    path = tmp_path / "study.toml"
    path.write_text(STUDY.partition("[[claims]]")[0].replace("[0.1, 0.2]", f"[{points}]"))
    figure = load_experiment(path, "standard").figures[1]
    outcomes = dict.fromkeys(figure.panels[0].runs(), {"jain": 1, "flows": [{}, {}]})
    draw(collect(figure, outcomes), tmp_path / "figure")
    assert ("rotate(-30)" in (tmp_path / "figure.svg").read_text()) == slanted
