"""Numbers, rules and settings as a reader sees them."""

import math
import re
import shlex
from collections.abc import Iterable, Mapping

from ..running.simulator import Flags, flag_text, make_run
from ..running.variant_files import with_variants
from .claims import Finding
from .experiment import Claim, Figure, Number, Panel, Part, Quantity


def plain(text: str) -> str:
    """Without the control characters, which SVG forbids."""
    return re.sub("[\0-\t\v-\x1f\x7f\ufffe\uffff]", " ", text)


def rounded(value: float, signed: bool = False) -> str:
    """Three significant digits, and never an exponent."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "−∞"
    short = float(f"{value:.3g}")
    value = short if abs(value) >= 1e4 else value
    decimals = min(3, max(0, 2 - math.floor(math.log10(abs(short))))) if value else 0
    return f"{value:{'+' if signed and value else ''}.{decimals}f}".replace("-", "−")


def _unit(part: Quantity) -> str:
    percent = part.panels[0].metric.endswith("_pct")
    return {"ratio": "×", "change": "%", "value": "%" if percent else "",
            "difference": " points" if percent else ""}[part.compare]


def _is_signed(part: Quantity) -> bool:
    return part.compare in ("change", "difference")


def paper_value(part: Part) -> str:
    rule = part.rule
    if rule.kind == "sign":
        return "higher" if rule.value > 0 else "lower"
    sign = "+" if _is_signed(part) and rule.value else ""
    value = f"{rule.value:{sign}g}{_unit(part)}".replace("-", "−")
    if rule.kind == "size":
        return f"up to {value}" if part.at in ("highest", "lowest") else value
    return f"{rule.kind.replace('_', ' ')} {value} (tolerance {rule.tolerance:g})"


def our_value(finding: Finding) -> str:
    if not finding.estimate:
        return ""
    return rounded(finding.estimate.mean, _is_signed(finding.part)) + _unit(finding.part)


def our_interval(finding: Finding) -> str:
    if not finding.estimate:
        return ""
    return " to ".join(rounded(end, _is_signed(finding.part))
                       for end in (finding.estimate.low, finding.estimate.high))


def calibration(said: Claim | Part) -> str:
    if not said.calibration:
        return ""
    whole = isinstance(said, Part) or all(part.calibration for part in said.parts)
    return "calibration" if whole else "partly calibration"


def place(finding: Finding) -> str:
    count = finding.estimate.picked_from if finding.estimate else 1
    return f"{finding.where} (picked from {count})".strip() if count > 1 else finding.where


def basis(finding: Finding) -> list[str]:
    """The seeds and the place that an estimate rests on."""
    if not finding.estimate:
        return []
    seeds = finding.estimate.seeds
    return [f"{seeds} seed{'s' * (seeds > 1)}", *filter(None, [place(finding)])]


def span(number: Number, least: float, most: float) -> str:
    """Within a sentence, which has its own word for a ratio."""
    ends = dict.fromkeys("under 0.001" if 0 < end < 0.0005 else rounded(end, _is_signed(number))
                         for end in (least, most))
    return " to ".join(ends) + ("%" if number.ceiling else _unit(number).replace("×", ""))


def listed(words: Iterable[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last


def figures(some: Iterable[Figure]) -> str:
    ids = [figure.id for figure in some]
    return f"Fig{'s' * (len(ids) > 1)}. {listed(ids)}"


def tally(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{count} {verdict}" for verdict, count in counts.items())


def _flags(flags: Flags) -> str:
    return shlex.join(make_run(flags))


def _describe(panel: Panel) -> list[tuple[str, str]]:
    sweep = panel.sweep
    seeds = panel.seeds
    rows = [("Flags", _flags(sweep.flags))]
    if sweep.grid:
        rows += [(f"--{axis.flag}", ", ".join(map(flag_text, axis.values))) for axis in sweep.grid]
    elif all(point.flags == {sweep.vary: point.x} for point in sweep.points):
        rows.append((f"--{sweep.vary}", ", ".join(flag_text(point.x) for point in sweep.points)))
    else:
        rows += [(f"At {flag_text(point.x)}", _flags(point.flags))
                 for point in sweep.points if point.flags]
    baseline = [sweep.baseline] if sweep.baseline and sweep.baseline not in panel.series else []
    rows += [(series.name, _flags(with_variants(series.flags, sweep.variants)))
             for series in (*panel.series, *baseline)]
    return rows + [("Seeds", f"{seeds[0]} to {seeds[-1]}" if len(seeds) > 1 else str(seeds[0]))]


def settings(figure: Figure) -> list[tuple[str, str]]:
    """Named groups of flags. What the panels have in common stands once."""
    described = [_describe(panel) for panel in figure.panels]
    rows = [(name if all((name, text) in other for other in described) or not panel.title
             else f"{name} ({panel.title})", text)
            for panel, own in zip(figure.panels, described) for name, text in own if text]
    return list(dict.fromkeys(rows))
