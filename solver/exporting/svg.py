"""Draws a chart as SVG, within the part of it that both browsers and Qt understand."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from itertools import count

import numpy as np

from solver.exporting import colours
from solver.exporting.blocks import Chart, ChartAxis, Series, printable
from solver.exporting.ticks import axis_title, round_step, tick_text

_SIZE = 10.5  # of the type, in pixels like all lengths here
_LETTER = 0.6 * _SIZE  # the mean width of a letter in a wide font
_LINE = 16
_PLOT_HEIGHT = 165
_KEY_WIDTH = 215
_NARROW = 500  # below this width the key goes under the plot
_DASHES = ("none", "6 3", "2 3", "8 3 2 3")
_SHAPES = (
    "m-4 -4h8v8h-8z",
    "m0 -5.5l5.5 9.5h-11z",
    "m0 -5.5l5.5 5.5l-5.5 5.5l-5.5 -5.5z",
    "m0 5.5l5.5 -9.5h-11z",
    "m-2 -5h4v3h3v4h-3v3h-4v-3h-3v-4h3z",
)


@dataclass(frozen=True)
class Drawing:
    svg: str
    width: float
    height: float


class _Scale:
    """Places values between two edges, with a margin around the extreme ones."""

    def __init__(self, axis: ChartAxis, values: np.ndarray, tick_count: float) -> None:
        low, high = float(values.min()), float(values.max())
        margin = 0.05 * (high - low if high - low > 1e-9 * abs(high) else abs(high) or 1)
        self._low, self._high = low - margin, high + margin
        step, largest = round_step((self._high - self._low) / tick_count), max(-low, high)
        counts = range(math.ceil(self._low / step), math.floor(self._high / step) + 1)
        self.ticks = {each * step: tick_text(axis.unit, each * step, step, largest) for each in counts}
        self.title = axis_title(axis.name, axis.unit)

    def placed(self, values: np.ndarray, start: float, end: float) -> np.ndarray:
        return start + (values - self._low) / (self._high - self._low) * (end - start)

    def placed_ticks(self, start: float, end: float) -> Iterator[tuple[float, str]]:
        return zip(self.placed(np.array(list(self.ticks)), start, end).tolist(), self.ticks.values(), strict=True)


def draw(chart: Chart, width: float, font: str = "inherit") -> Drawing:
    narrow = width < _NARROW
    points = np.concatenate([np.array(series.points, float).reshape(-1, 2) for series in chart.series])
    across, up = _Scale(chart.across, points[:, 0], 3 if narrow else 4.5), _Scale(chart.up, points[:, 1], 4)
    left, right = 10 + _LETTER * max(map(len, up.ticks.values())), width - (16 if narrow else _KEY_WIDTH + 22)
    top, bottom = _LINE + 6, _LINE + 6 + _PLOT_HEIGHT
    parts = [_text(0, _SIZE + 2, up.title, width, colours.TEXT)]
    for y, words in up.placed_ticks(bottom, top):
        parts.append(f'<path d="M{left:.1f} {y:.1f}H{right:.1f}" stroke="{colours.LINE}"/>')
        parts.append(_text(left - 5, y + 3.5, words, width, anchor="end"))
    parts.append(f'<path d="M{left:.1f} {bottom}H{right:.1f}" stroke="{colours.MUTED}"/>')
    for x, words in across.placed_ticks(left, right):
        parts.append(f'<path d="M{x:.1f} {bottom}v4" stroke="{colours.MUTED}"/>')
        parts.append(_text(x, bottom + _LINE, words, width, anchor="middle"))
    parts.append(_text((left + right) / 2, bottom + 2 * _LINE, across.title, right - left, colours.TEXT, "middle"))

    key_x, key_y = (0.0, bottom + 3.3 * _LINE) if narrow else (width - _KEY_WIDTH, top + 8.0)
    numbers = count()
    layers = []
    for series in chart.series:
        number = next(numbers) if series.look in ("mark", "line") else 0
        values = np.array(series.points, float).reshape(-1, 2)
        places = np.c_[across.placed(values[:, 0], left, right), up.placed(values[:, 1], bottom, top)]
        layers.append(_series(series, number, places))
        sample = [key_x, key_x + 18] if series.look == "line" else [key_x + 9]
        parts.append(_series(series, number, np.array([(x, key_y - 3.5) for x in sample])))
        parts.append(_text(key_x + 24, key_y, series.name, width - key_x - 24, colours.TEXT))
        key_y += _LINE
    height = max(bottom + 2 * _LINE + 6, key_y - 8)
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0f} {height:.0f}" role="img" '
        f'aria-label="{escape(printable(chart.description))}" font-family="{escape(font)}" font-size="{_SIZE}">'
    )
    # The first series is the subject, so it is drawn last, over the others.
    return Drawing("".join([opening, *parts, *reversed(layers), "</svg>"]), width, height)


def _series(series: Series, number: int, places: np.ndarray) -> str:
    colour = colours.SERIES[number % len(colours.SERIES)]
    if series.look == "mass":
        # Points that would cover each other are drawn once, so that a huge list makes a small file.
        grid = 2 if len(places) > 2000 else 0.5
        dots = "".join(f"M{x:g} {y:g}h.1" for x, y in (np.unique((places / grid).round(), axis=0) * grid).tolist())
        size = 5 if len(places) < 300 else 3
        return f'<path d="{dots}" fill="none" stroke="#8fb4de" stroke-width="{size}" stroke-linecap="round"/>'
    spots = [f"{x:.1f} {y:.1f}" for x, y in places.tolist()]
    if series.look == "line":
        dashes = _DASHES[number % len(_DASHES)]
        return (
            f'<path d="M{"L".join(spots)}" fill="none" stroke="{colour}" stroke-width="1.6" '
            f'stroke-dasharray="{dashes}"/>'
        )
    if series.look == "mark":
        shapes = "".join(f"M{spot}{_SHAPES[number % len(_SHAPES)]}" for spot in spots)
        return f'<path d="{shapes}" fill="{colour}" stroke="white" stroke-width="0.8"/>'
    return "".join(
        f'<circle cx="{x:.1f}" cy="{y:.1f}" r="5.5" fill="{colours.ACCENT}" stroke="white" stroke-width="1.2"/>'
        for x, y in places.tolist()
    )


def _text(x: float, y: float, words: str, room: float, colour: str = colours.MUTED, anchor: str = "start") -> str:
    letters = int(room / _LETTER)
    if len(words) > letters:  # names often differ only at their ends
        words = f"{words[: letters * 2 // 3]}…{words[-(letters // 3 - 1) :]}"
    return f'<text x="{x:.1f}" y="{y:.1f}" fill="{colour}" text-anchor="{anchor}">{escape(printable(words))}</text>'
