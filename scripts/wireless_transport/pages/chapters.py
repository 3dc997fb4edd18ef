"""One experiment's results, and their rows in claims.csv."""

import shlex
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..base.command import ROOT, TOOL_PREFIX
from ..reading.styles import EXPERIMENTS, STUDIES
from ..running.runner import Outcomes
from ..running.simulator import Descriptions, Scalar
from ..studies import wording
from ..studies.causes import explain, first_that_holds, is_unexplained
from ..studies.claims import NOT_RUN, Finding, Judgement, judge, totals
from ..studies.experiment import Experiment, Figure
from .curves import FigureData, collect

CLAIM_COLUMNS = ("id", "figure", "paper", "measured", "low", "high", "seeds", "verdict",
                 "experiment", "compare", "where", "says", "cause", "why", "picked_from",
                 "calibration", "recheck")


@dataclass(frozen=True)
class ClaimWords:
    """What the pages call a claim's text, its value and our result."""

    says: str
    value: str
    whose: str
    ours: str


@dataclass(frozen=True)
class Chapter:
    experiment: Experiment
    figures: list[FigureData]
    judgements: list[Judgement]
    options: tuple[str, ...] = ()
    """Those of the command that made it, which it needs again."""
    build: str = ""
    """The fingerprint of the wt-sim that ran it."""
    opening: str = ""
    """The file's sentence on its main claim, if the runs bear one out."""

    @property
    def is_of_a_paper(self) -> bool:
        return self.experiment.path.resolve().parent == EXPERIMENTS

    @property
    def is_shipped(self) -> bool:
        return self.experiment.path.resolve().parent in (EXPERIMENTS, STUDIES)

    @property
    def claim_words(self) -> ClaimWords:
        if self.experiment.citation:
            return ClaimWords("The paper says", "Paper", "paper's", "Ours")
        return ClaimWords("It says", "Claimed", "claimed", "Measured")

    @property
    def main_figure(self) -> Figure | None:
        opening = self.experiment.opening
        return next((data.figure for data in self.figures
                     if opening and data.figure.id == opening.figure.id), None)

    @property
    def judged(self) -> list[Judgement]:
        return [one for one in self.judgements
                if any(finding.verdict != NOT_RUN for finding in one.findings)]

    @property
    def findings(self) -> list[Finding]:
        return [finding for judgement in self.judgements for finding in judgement.findings]

    @property
    def counts(self) -> dict[str, int]:
        return totals(judgement.weakest for judgement in self.judgements)

    @property
    def part_counts(self) -> dict[str, int]:
        return totals(self.findings)

    @property
    def unexplained(self) -> list[Finding]:
        return list(filter(is_unexplained, self.findings))

    def has_warnings(self, figure: Figure) -> bool:
        return any(data.warnings for data in self.figures if data.figure.id == figure.id)

    def stem(self, figure: Figure) -> str:
        return f"{self.experiment.name}/fig-{figure.id}"

    def _words(self, figure: Figure | None, path: Path) -> list[str]:
        target = path.stem if self.is_shipped else str(path)
        return [f"{target}:{figure.id}" if figure else target, "--profile", self.experiment.profile]

    def command(self, figure: Figure | None = None) -> str:
        """For a published page, which names no folder of this machine."""
        return shlex.join([f"{TOOL_PREFIX}reproduce", *self._words(figure, self.experiment.path)])

    def remake(self, figure: Figure) -> str:
        """It works on this machine: from the checkout if it was made there, or else anywhere."""
        elsewhere = TOOL_PREFIX.endswith("/") and Path.cwd().resolve() != ROOT
        path = self.experiment.path
        return shlex.join([f"{f'{ROOT}/' * elsewhere}{TOOL_PREFIX}reproduce",
                           *self._words(figure, path.absolute()), *self.options])


def make_chapter(experiment: Experiment, figures: Sequence[Figure], outcomes: Outcomes,
                 descriptions: Descriptions | None = None) -> Chapter:
    judgements = [explain(judge(claim, figures, outcomes), figures, outcomes)
                  for claim in experiment.claims]
    sentence = ""
    if opening := experiment.opening:
        verdict = judgements[experiment.claims.index(opening.claim)].weakest.verdict
        sentence = first_that_holds(opening.sentences, verdict, figures, outcomes)
    return Chapter(experiment, [collect(figure, outcomes, descriptions) for figure in figures],
                   judgements, opening=sentence)


def claim_rows(chapters: Iterable[Chapter]) -> Iterator[Sequence[Scalar]]:
    """A row for each claim, which repeats its weakest part's, then one for each of its parts."""
    for chapter, judgement in ((one, each) for one in chapters for each in one.judgements):
        claim = judgement.claim
        rows = [(claim.id, claim.calibration, judgement.recheck, judgement.weakest)]
        rows += [(one.part.id, one.part.calibration, one.recheck, one) for one in judgement.findings
                 if one.part.id != claim.id]
        for name, calibration, recheck, finding in rows:
            part, one = finding.part, finding.estimate
            numbers: list[Scalar] = [""] * 4
            if one:
                numbers = [float(one.mean), float(one.low), float(one.high), one.seeds]
            yield (name, part.figure.id, wording.paper_value(part), *numbers, finding.verdict,
                   chapter.experiment.name, part.compare, finding.where, part.says,
                   finding.problem or finding.cause, finding.why, one.picked_from if one else "",
                   calibration, recheck)
