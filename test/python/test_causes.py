"""A cause is shown only where the runs bear it out, and a miss is not published without one."""

from dataclasses import replace

import pytest
from conftest import SIM, tool
from made_up import CAUSE, STUDY, chapter_of
from study import STUDY as RUNNABLE, arguments, rows

from wireless_transport.base.command import UserError
from wireless_transport.pages import chapters
from wireless_transport.pages.report import Unexplained, publish
from wireless_transport.studies.causes import complaint

TOLD = "Reno gets 90.0% of the ceiling, and its index is 0.800 to 0.900. See Figs. 1 and C1."


def finding(tmp_path, text=STUDY + CAUSE, **results):
    return chapter_of(tmp_path, text, **results)[0].findings[0]


def test_numbers_and_figures_come_from_the_runs(tmp_path):
    assert finding(tmp_path).cause == TOLD
    assert finding(tmp_path, reno=85).cause == TOLD.replace("90.0%", "85.0%")


def test_a_small_number_is_not_told_as_zero(tmp_path):
    text = STUDY + CAUSE.replace(", above = 50", "").replace('"contradicted"', '"direction"')
    assert finding(tmp_path, text, reno=0.0004).cause.startswith("Reno gets under 0.001% of")


@pytest.mark.parametrize("results, verdict, told", [
    ({"reno": 60, "sack": 99}, "reproduced", ""),
    ({"sack": 99}, "direction", "no cause explains that"),
    ({"reno": 40, "sack": 30}, "contradicted", "full is 40.0%, and should be above 50"),
    ({"figures": ["1"]}, "contradicted", "its cause needs Fig. C1 to be run too"),
])
def test_a_cause_is_withheld(tmp_path, results, verdict, told):
    found = finding(tmp_path, **results)
    assert (found.verdict, found.cause) == (verdict, "")
    assert told in complaint(found) and found.refuted == ("should be" in told)


def test_the_first_cause_that_holds_is_shown(tmp_path):
    text = STUDY + CAUSE + CAUSE.replace("above = 50", "below = 50").replace("gets", "has only")
    assert finding(tmp_path, text).cause == TOLD
    assert finding(tmp_path, text, reno=40, sack=30).cause.startswith("Reno has only 40.0%")


def test_a_cause_about_a_point_that_the_profile_lacks_is_left_out(tmp_path):
    text = STUDY + CAUSE.replace("at = 0.1", "at = 0.2")
    assert finding(tmp_path, text).cause and not finding(tmp_path, text, profile="quick").cause


def test_an_inconclusive_part_is_put_down_to_its_seeds(tmp_path):
    found = finding(tmp_path, sack=100, spread=80)
    assert found.verdict == "inconclusive" and "for 10 seeds" in found.cause


@pytest.mark.parametrize("text, cause, warning", [
    (STUDY + 'cause = "As {typed}."', "As {typed}.", "cause is shown with any miss"),
    (STUDY + CAUSE.replace(", and its index is {index}", ""), "Reno gets", "index has no effect"),
    (STUDY + CAUSE.replace("Reno gets", "As in L2a,"), "As in", "text points to something"),
], ids=["released form", "idle number", "not alone"])
def test_a_doubtful_cause_is_accepted_with_a_warning(tmp_path, text, cause, warning):
    chapter, _ = chapter_of(tmp_path, text)
    [told] = chapter.experiment.warnings
    assert warning in told and chapter.findings[0].cause.startswith(cause)


@pytest.mark.parametrize("old, new, message", [
    ("{full}", "{ful}", r"text: {ful} is not one of its numbers. Did you mean full\?"),
    ('explains = "contradicted"', "", "explains: needs one or more"),
    ('"contradicted"', '"reproduced"', "explains: 'reproduced' is not known"),
    ("at = 0.1", "at = 0.3", "numbers.full.at: takes each"),
    ('"C1"', '"C2"', "numbers.index.figure: 'C2' is not known"),
    ('"C1"', '"C1", metric = "timeouts"', "numbers.index.metric: must pick one"),
    ('"C1"', '"C1", of = "ceiling_kbps"', "numbers.index.of: 'ceiling_kbps' is not known"),
    ("above = 50", 'over = "sack"', "numbers.full.of: cannot stand beside over"),
    ("above = 50", "above = 50, below = 40", "numbers.full.below: must be more"),
])
def test_a_mistake_in_a_cause_names_its_key(tmp_path, old, new, message):
    with pytest.raises(UserError, match=rf"claims\[1\].causes\[1\].{message}"):
        chapter_of(tmp_path, STUDY + CAUSE.replace(old, new))


def published(tmp_path, text, build="", **results):
    chapter, outcomes = chapter_of(tmp_path, text, **results)
    for data in chapter.figures:
        image = tmp_path / f"{chapter.stem(data.figure)}.svg"
        image.parent.mkdir(exist_ok=True)
        image.touch()
    publish([replace(chapter, build=build)], outcomes, tmp_path, tmp_path / "doc")
    return (tmp_path / "doc/study.md").read_text()


def test_a_miss_without_a_cause_is_refused_if_the_file_needs_causes(tmp_path, capsys):
    with pytest.raises(Unexplained, match="S1 has the verdict contradicted, and the runs do not"):
        published(tmp_path, STUDY + CAUSE, reno=40, sack=30)
    assert not (tmp_path / "doc").exists()
    assert "These runs show no cause." in published(tmp_path, STUDY.replace("true", "false"))
    assert "S1 has the verdict contradicted" in capsys.readouterr().err


def test_a_published_cause_stays_only_with_its_text_and_its_figures(tmp_path):
    text = STUDY + CAUSE + '[[figures]]\nid = "2"\ntitle = ""\nsweep = "s"\nmetric = "jain"\n'
    page = published(tmp_path, text, figures=["1", "C1", "2"])
    assert TOLD in page and published(tmp_path, text, figures=["2"]) == page
    assert rows(tmp_path / "doc/claims.csv")[0]["cause"] == TOLD
    for changed, figure in ((text.replace("Reno gets", "Reno has"), "2"), (text, "C1")):
        with pytest.raises(Unexplained, match="needs Fig. 1 to be run too"):
            published(tmp_path, changed, figures=[figure])


def test_one_of_our_own_pages_never_mixes_builds(tmp_path, monkeypatch):
    monkeypatch.setattr(chapters, "STUDIES", tmp_path.resolve())
    text = STUDY.replace("true", "false")
    page = published(tmp_path, text, build="aa")
    assert published(tmp_path, text, build="aa", figures=["C1"]) == page
    with pytest.raises(UserError, match="would keep Fig. 1 from another build"):
        published(tmp_path, text, build="bb", figures=["C1"])
    assert (tmp_path / "doc/study.md").read_text() == page
    assert published(tmp_path, text, build="bb") == page.replace("`aa`", "`bb`")


def test_the_command_fails_rather_than_publish_a_miss_without_a_cause(study, tmp_path):
    study.write_text("needs_causes = true\n"
                     + RUNNABLE.replace("over_at = 0.01\nsign = \"-\"", "near = -9\ntolerance = 1"))
    done = tool(*arguments(study, SIM, "--publish", tmp_path / "doc"))
    assert done.returncode == 1 and "S1 has the verdict contradicted" in done.stderr
    assert (tmp_path / "out/report.html").exists() and not (tmp_path / "doc").exists()
