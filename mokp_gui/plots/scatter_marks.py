"""What the scatter plot sets apart from the mass of points, and the part of the plane that it shows."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPoint
from PySide6.QtGui import QColor, QPainter, QPen

from mokp_gui.plots.badges import draw_badge
from mokp_gui.plots.scene import Scene

# How far, in ranges of all else, the plot stretches for a current plan. Beyond that it would crush the front.
_ROOM_FOR_PLAN = 1.5
_ARROWS = ("↙↓↘", "← →", "↖↑↗")  # by the side that the plan is on: up and down, then across


def _place(scene: Scene, steps: np.ndarray) -> np.ndarray:
    return scene.space.floats(steps)[..., [scene.x, scene.y]]


def _corners(scene: Scene) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and highest values of everything but the current plan."""
    marks = [scene.space.worst, scene.space.best, *scene.shortlist, *[scene.selected] * (scene.selected is not None)]
    marks += [] if scene.ranked is None else [scene.ranked]
    points = _place(scene, np.array(marks))
    if (before := scene.previous_values((scene.x, scene.y))) is not None:
        points = np.concatenate([points, [before.min(axis=0), before.max(axis=0)]])
    return points.min(axis=0), points.max(axis=0)


def _is_far(plan: np.ndarray, lows: np.ndarray, highs: np.ndarray) -> bool:
    beyond = np.maximum(lows - plan, plan - highs)
    return bool(((beyond > _ROOM_FOR_PLAN * (highs - lows)) & (highs > lows)).any())


def extent(scene: Scene) -> list[tuple[float, float]]:
    """Across, and up."""
    lows, highs = _corners(scene)
    if scene.current is not None and not _is_far(plan := _place(scene, scene.current), lows, highs):
        lows, highs = np.minimum(lows, plan), np.maximum(highs, plan)
    margins = np.where(highs > lows, 0.05 * (highs - lows), np.where(highs == 0, 1, 0.2 * np.abs(highs)))
    return list(zip((lows - margins).tolist(), (highs + margins).tolist(), strict=True))


def spots(scene: Scene) -> list[dict[str, object]]:
    """The shortlist, the current plan and the selection, for a pyqtgraph scatter item."""
    colours = scene.colours
    marks = [
        *((steps, "star", 17, colours.text, colours.base) for steps in scene.shortlist),
        (scene.current, "d", 19, colours.base, colours.text),
        (scene.ranked, "s", 18, colours.base, colours.text),
        (scene.selected, "o", 17, colours.accent, colours.base),
    ]
    return [
        {
            "pos": _place(scene, steps),
            "symbol": symbol,
            "size": size,
            "brush": pg.mkBrush(fill),
            "pen": pg.mkPen(edge, width=1 if symbol == "star" else 2),
        }
        for steps, symbol, size, fill, edge in marks
        if steps is not None
    ]


def point_to_far_plan(sign: pg.TextItem, scene: Scene) -> None:
    """At the edge of the extent, where the current plan lies outside it."""
    lows, highs = np.array(extent(scene)).T
    plan = lows if scene.current is None else _place(scene, scene.current)
    across, up = (1 + (plan > highs) - (plan < lows)).tolist()
    sign.setVisible((across, up) != (1, 1))
    sign.setText(f"{_ARROWS[up][across]} Current plan", scene.colours.text)
    sign.setAnchor((across / 2, 1 - up / 2))
    sign.setPos(*np.clip(plan, lows, highs).tolist())


def draw_pins(painter: QPainter, scene: Scene, pins: dict[int, tuple[QPoint, QPoint]]) -> None:
    """`pins` holds, by position, a highlighted portfolio's point and the place of its badge."""
    colours = scene.colours
    marked = [_place(scene, steps).tolist() for steps in (scene.selected, *scene.shortlist) if steps is not None]
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for position, (letter, steps, selected) in zip(scene.highlighted, scene.badges(), strict=True):
        if position in pins:
            stem = QLineF(*pins[position])
            painter.setPen(QPen(QColor(colours.accent if selected else colours.text), 2))
            painter.drawLine(stem.pointAt(0.25), stem.p2())
            if _place(scene, steps).tolist() not in marked:
                painter.setBrush(QColor(colours.base))
                painter.drawEllipse(stem.p1(), 3.5, 3.5)
            draw_badge(painter, stem.p2(), letter, colours, selected)
