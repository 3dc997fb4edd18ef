"""Writes the report, the claims table and each figure's files."""

import base64
import shlex
from collections.abc import Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import jinja2

from . import markdown, published, wording
from .claims import NOT_RUN, REPRODUCED, Finding, Judgement, judge, totals
from .command import TOOL_PREFIX, replace_file
from .csv_files import write_csv
from .curves import FigureData, collect
from .experiment import Experiment, Figure
from .run_warnings import Notice
from .runner import Outcomes
from .simulator import Descriptions, Failure, Scalar, command_line, flag_text
from .styles import EXPERIMENTS, STUDIES

CLAIM_COLUMNS = ("id", "figure", "paper", "measured", "low", "high", "seeds", "verdict",
                 "experiment", "compare", "where", "says", "cause", "why", "picked_from")
FIGURE_COLUMNS = ("panel", "quantity", "series", "x", "mean", "low", "high", "seeds")


@dataclass(frozen=True)
class Chapter:
    """One experiment's results."""

    experiment: Experiment
    figures: list[FigureData]
    judgements: list[Judgement]

    @property
    def judged(self) -> list[Judgement]:
        return [one for one in self.judgements
                if any(finding.verdict != NOT_RUN for finding in one.findings)]

    @property
    def counts(self) -> dict[str, int]:
        return totals(judgement.weakest for judgement in self.judgements)

    @property
    def part_counts(self) -> dict[str, int]:
        return totals(finding for judgement in self.judgements for finding in judgement.findings)

    def stem(self, figure: Figure) -> str:
        return f"{self.experiment.name}/fig-{figure.id}"

    def command(self, figure: Figure | None = None) -> str:
        path = self.experiment.path
        target = path.stem if path.resolve().parent in (EXPERIMENTS, STUDIES) else str(path)
        return shlex.join([f"{TOOL_PREFIX}reproduce",
                           f"{target}:{figure.id}" if figure else target,
                           "--profile", self.experiment.profile])


def make_chapter(experiment: Experiment, figures: Sequence[Figure], outcomes: Outcomes,
                 descriptions: Descriptions | None = None) -> Chapter:
    return Chapter(experiment, [collect(figure, outcomes, descriptions) for figure in figures],
                   [judge(claim, figures, outcomes) for claim in experiment.claims])


def cause_of(finding: Finding) -> str:
    if finding.verdict in (REPRODUCED, NOT_RUN):
        return ""
    return finding.problem or finding.part.cause


def _claim_rows(chapters: Sequence[Chapter]) -> Iterable[Sequence[Scalar]]:
    """A row for each claim, which repeats its weakest part's, then one for each of its parts."""
    for chapter, judgement in ((one, each) for one in chapters for each in one.judgements):
        rows = [(judgement.claim.id, judgement.weakest)]
        rows += [(one.part.id, one) for one in judgement.findings if one.part.id != rows[0][0]]
        for name, finding in rows:
            part, one = finding.part, finding.estimate
            numbers: list[Scalar] = [""] * 4
            if one:
                numbers = [float(one.mean), float(one.low), float(one.high), one.seeds]
            yield (name, part.figure.id, wording.paper_value(part), *numbers, finding.verdict,
                   chapter.experiment.name, part.compare, finding.where, part.says,
                   cause_of(finding), finding.why, one.picked_from if one else "")


def _figure_rows(data: FigureData) -> Iterable[Sequence[Scalar]]:
    for number, (panel, curves) in enumerate(zip(data.figure.panels, data.curves), 1):
        for curve in curves:
            for x, one in zip(curve.xs, curve.estimates):
                numbers: list[Scalar] = [""] * 3 + [0]
                if one:
                    numbers = [float(one.mean), float(one.low), float(one.high), len(one.values)]
                yield (panel.title or number, panel.label, curve.name, flag_text(x), *numbers)


def _render(template: str, **values: object) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=jinja2.select_autoescape(["html"]), undefined=jinja2.StrictUndefined,
        finalize=markdown.escape if template.endswith(".md") else None,
        trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True)
    environment.filters.update(code=markdown.code, verbatim=markdown.Verbatim)
    return environment.get_template(template).render(wording=wording, cause_of=cause_of, **values)


def _ns3_version(outcomes: Outcomes) -> str:
    return next((str(outcome["settings"]["ns3"]) for outcome in outcomes.values()
                 if not isinstance(outcome, Failure)), "unknown")


def write_report(chapters: Sequence[Chapter], outcomes: Outcomes, folder: Path,
                 jobs: int = 1) -> None:
    """Adds the warnings that come of drawing a figure to its others."""
    from . import plots  # matplotlib loads slowly, and a command that draws nothing need not wait
    figures = {chapter.stem(data.figure): data for chapter in chapters for data in chapter.figures}
    with ProcessPoolExecutor(min(jobs, len(figures))) as pool:
        drawn = pool.map(plots.draw, figures.values(), (folder / stem for stem in figures))
        for (stem, data), warnings in zip(figures.items(), drawn):
            data.warnings.extend(notice for notice in map(Notice, warnings)
                                 if notice not in data.warnings)
            write_csv(folder / f"{stem}.csv", FIGURE_COLUMNS, _figure_rows(data))
    images = {stem: base64.b64encode((folder / f"{stem}.svg").read_bytes()).decode()
              for stem in figures}
    write_csv(folder / "claims.csv", CLAIM_COLUMNS, _claim_rows(chapters))
    failures = [(command_line(run), outcome.reason) for run, outcome in sorted(outcomes.items())
                if isinstance(outcome, Failure)]
    replace_file(folder / "report.html",
                 _render("report.html", chapters=chapters, images=images, failures=failures,
                         ns3=_ns3_version(outcomes), run_count=len(outcomes)))


def _with_published(chapter: Chapter, folder: Path, rows: list[published.Row], ns3: str) -> Chapter:
    experiment = chapter.experiment
    path = folder / f"{experiment.name}.md"
    page = path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""
    fresh = {data.figure.id: data for data in chapter.figures}
    kept = [figure for figure in experiment.figures
            if figure.id not in fresh and f"on ns-{ns3}." in page
            and published.still_stands(figure, page)]
    own = {row["id"]: row for row in rows if row.get("experiment") == experiment.name}
    figures = [fresh.get(figure.id)
               or FigureData(figure, [], [], published.warnings_shown(figure, page))
               for figure in experiment.figures if figure.id in fresh or figure in kept]
    return Chapter(experiment, figures,
                   [published.complete(judgement, kept, own) for judgement in chapter.judgements])


def publish(chapters: Sequence[Chapter], outcomes: Outcomes, report: Path, folder: Path) -> None:
    """After write_report into `report`: a Markdown page for each paper, and its rows of claims."""
    ns3 = _ns3_version(outcomes)
    old = published.read_rows(folder / "claims.csv")
    whole = [_with_published(chapter, folder, old, ns3) for chapter in chapters]
    names = {chapter.experiment.name for chapter in chapters}
    rows = [*([row.get(column, "") for column in CLAIM_COLUMNS] for row in old
              if row.get("experiment") not in names), *_claim_rows(whole)]
    write_csv(folder / "claims.csv", CLAIM_COLUMNS,
              sorted(rows, key=lambda row: str(row[CLAIM_COLUMNS.index("experiment")])))
    for chapter, completed in zip(chapters, whole):
        for data in chapter.figures:
            image = f"{chapter.stem(data.figure)}.svg"
            replace_file(folder / image, (report / image).read_bytes())
        replace_file(folder / f"{chapter.experiment.name}.md",
                     _render("results.md", chapter=completed, ns3=ns3))
