"""Draws a figure as SVG and PDF."""

import io
import math
import re
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from .command import replace_file
from .curves import Curve, FigureData
from .experiment import Panel, Sweep
from .simulator import flag_text
from .styles import style_of

Axes = Any

SETTINGS = {
    "font.size": 9, "axes.titlesize": 9, "legend.fontsize": 8.5, "legend.frameon": False,
    "axes.grid": True, "grid.color": "#e4e4e4", "grid.linewidth": 0.6, "axes.axisbelow": True,
    "axes.spines.top": False, "axes.spines.right": False,
    "pdf.fonttype": 42,  # publishers refuse Type 3
    "svg.hashsalt": "wireless-transport",  # the same data gives the same file
    "text.parse_math": False, "text.usetex": False,  # labels are plain text
}
LINE_STYLES = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)))
REPEAT_MARKERS = "s^Dv"
"""For a protocol's further series in one panel. They are hollow, which no protocol's own is."""
GREY = "#666666"
MAX_COLUMNS = 2
PLAIN_NUMBERS = FuncFormatter(lambda value, _: f"{value:g}")


def _plain(text: str) -> str:
    """Without the control characters, which SVG forbids."""
    return re.sub("[\0-\t\v-\x1f\x7f\ufffe\uffff]", " ", text)


def _label(curve: Curve) -> str:
    """matplotlib hides a label that begins with an underscore."""
    return " " * curve.name.startswith("_") + _plain(curve.name)


def _ends(curve: Curve) -> tuple[list[float], list[list[float]]]:
    """The means, and the lengths of the bars below and above them."""
    means = [estimate.mean if estimate else math.nan for estimate in curve.estimates]
    bars = [(one.mean - one.low, one.high - one.mean) if one and len(one.values) > 1
            else (math.nan, math.nan) for one in curve.estimates]
    return means, [list(side) for side in zip(*bars)]


def _draw_sweep(axes: Axes, panel: Panel, curves: list[Curve]) -> None:
    sweep = panel.sweep
    categories = sweep.scale == "category"
    drawn = sum(curve.series is not None for curve in curves)
    uses: Counter[str] = Counter()
    for index, curve in enumerate(curves):
        means, bars = _ends(curve)
        key = curve.series.style if curve.series else ""
        repeat = uses[key]
        uses[key] += 1
        shift = (0.5 if drawn < 6 else 0.75) * ((index + 0.5) / drawn - 0.5) if curve.series else 0
        xs = [place + shift if categories else float(x) for place, x in enumerate(curve.xs)]
        line = LINE_STYLES[(repeat + (curve.series is None)) % len(LINE_STYLES)]
        if curve.series is None:
            axes.plot(xs, means, color=GREY, linestyle=line, linewidth=1, label=_label(curve))
            continue
        style = style_of(key)
        marker = REPEAT_MARKERS[(repeat - 1) % len(REPEAT_MARKERS)] if repeat else style.marker
        has_bars = not all(map(math.isnan, bars[0]))
        axes.errorbar(xs, means, yerr=bars if has_bars else None, label=_label(curve),
                      marker=marker, color=curve.series.colour or style.colour,
                      markersize=5.5, fillstyle="none" if repeat else "full", markeredgewidth=0.8,
                      linestyle="none" if categories else line, linewidth=1.2, elinewidth=0.8,
                      capsize=2)
    _label_points(axes, sweep)


def _log_ticks(axis: Any) -> None:
    low, high = axis.get_view_interval()
    axis.set(major_locator=LogLocator(subs=(1, 2, 5) if high / low < 300 else (1,)),
             major_formatter=PLAIN_NUMBERS, minor_formatter=NullFormatter())


def _label_points(axes: Axes, sweep: Sweep) -> None:
    values = [point.x for point in sweep.points]
    if sweep.scale == "category":
        labels = [_plain(flag_text(value)) for value in values]
        slant = {"rotation": 30, "ha": "right"} if sum(map(len, labels)) > 40 else {}
        axes.set_xticks(range(len(values)), labels, **slant)
        axes.set_xlim(-0.5, len(values) - 0.5)
        axes.grid(False, axis="x")
        if len(sweep.series) > 5:  # or one category's points would run into the next's
            for place in range(1, len(values), 2):
                axes.axvspan(place - 0.5, place + 0.5, color="#f3f3f3", linewidth=0, zorder=0)
    elif sweep.scale == "log":
        axes.set_xscale("log")
        _log_ticks(axes.xaxis)
    elif all(isinstance(value, int) for value in values):
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    axes.set_xlabel(_plain(sweep.label))


def _draw_trace(axes: Axes, panel: Panel, curves: list[Curve]) -> None:
    for index, curve in enumerate(curves):
        assert curve.series
        column = index % len(panel.trace)
        repeat = curve.series is not next(one for one in panel.series
                                          if one.style == curve.series.style)
        grey = repeat or column and len(panel.series) == 1
        colour = curve.series.colour or (GREY if grey else style_of(curve.series.style).colour)
        axes.plot(curve.xs, _ends(curve)[0], label=_label(curve), color=colour,
                  linestyle=LINE_STYLES[column % len(LINE_STYLES)], linewidth=0.9)
    axes.margins(x=0)
    if axes.get_subplotspec().is_last_row():
        axes.set_xlabel("Time (s)")
    if len(curves) > 1:
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=3, borderaxespad=0)


def _finish(axes: Axes, panel: Panel, curves: list[Curve]) -> None:
    axes.set_title(_plain(panel.title))
    axes.set_ylabel(_plain(panel.label))
    means = [estimate.mean for curve in curves for estimate in curve.estimates if estimate]
    if panel.log and means and min(means) > 0:
        axes.set_yscale("log")
        axes.set_ylim(min(means) / 1.6, max(means) * 1.6)
        _log_ticks(axes.yaxis)
    elif means and min(means) >= 0 and not panel.trace:
        top = max(axes.get_ylim()[1], 1.06 * max(means))
        axes.set_ylim(-0.02 * top, top)
    elif means and min(means) < 0:
        axes.axhline(0, color=GREY, linewidth=0.6)


def _shared_legend(canvas: Canvas, wide: bool) -> None:
    entries = {label: handle for axes in canvas.axes
               for handle, label in zip(*axes.get_legend_handles_labels())}
    # Ceilings are plain lines; they go after the series.
    labels = sorted(entries, key=lambda label: not isinstance(entries[label], tuple))
    per_row = (76 if wide else 38) // (max(map(len, labels), default=0) + 5)
    canvas.legend([entries[label] for label in labels], labels, loc="lower center",
                  bbox_to_anchor=(0.54, 0.99), ncol=max(per_row, 1), columnspacing=1.2,
                  handlelength=2.6)


def draw(data: FigureData, stem: Path) -> list[str]:
    """Writes the files whose names are `stem` with .svg and .pdf added. Returns its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        _draw(data, stem)
    texts, lacking = [], set()
    for message in (str(one.message) for one in caught
                    if issubclass(one.category, (UserWarning, RuntimeWarning))):
        if glyph := re.match(r"Glyph (\d+) ", message):
            lacking.add(chr(int(glyph[1])))
        else:
            texts.append(f"matplotlib: {message}")
    if lacking:
        texts.append(f"The figures' font lacks {' '.join(sorted(lacking))}.")
    return list(dict.fromkeys(texts))


def _draw(data: FigureData, stem: Path) -> None:
    panels = data.figure.panels
    traces = all(panel.trace for panel in panels)
    columns = 1 if traces else min(len(panels), MAX_COLUMNS)
    rows = math.ceil(len(panels) / columns)
    size = (7, 0.4 + 1.8 * rows) if traces else (3.6 * columns, 2.7 * rows)
    with matplotlib.rc_context(SETTINGS):
        canvas = Canvas(figsize=size, layout="constrained")
        for number, (panel, curves) in enumerate(zip(panels, data.curves), 1):
            axes = canvas.add_subplot(rows, columns, number)
            (_draw_trace if panel.trace else _draw_sweep)(axes, panel, curves)
            _finish(axes, panel, curves)
        if traces:
            canvas.align_ylabels()
        else:
            _shared_legend(canvas, columns > 1)
        for ending, undated in (("svg", {"Date": None}), ("pdf", {"CreationDate": None})):
            image = io.BytesIO()
            canvas.savefig(image, format=ending, bbox_inches="tight", metadata=undated)
            replace_file(Path(f"{stem}.{ending}"), image.getvalue())
