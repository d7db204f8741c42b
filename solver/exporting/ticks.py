"""Round numbers for axes, written short enough to be shown whole: a clipped number is a wrong number."""

import math

from solver.text.units import Unit

_SCALES = ((1e12, "T"), (1e9, "bn"), (1e6, "M"), (1e3, "k"))


def round_step(rough: float) -> float:
    """1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(rough))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough * 0.85)


def tick_text(unit: Unit, value: float, step: float, largest: float) -> str:
    """A value to the precision of `step`, as $1.25M where that is shorter. `largest` gives an axis one scale."""
    if unit.percent:
        return unit.show(value, _places(step * 100))
    unit = Unit(unit.prefix)  # a suffix is in the axis's title
    whole = unit.show(value, _places(step))
    for scale, letter in _SCALES:
        if largest >= max(scale, 1e5) and value:
            return min(whole, unit.show(value / scale, _places(step / scale)) + letter, key=len)
    return whole


def _places(step: float) -> int:
    return max(0, math.ceil(-math.log10(step) - 1e-9))


def axis_title(name: str, unit: Unit) -> str:
    named = not unit.suffix or unit.percent or f"({unit.suffix})" in name or name.endswith(f" {unit.suffix}")
    return name if named else f"{name} ({unit.suffix})"
