"""What a column's numbers measure, and how they are written for people."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal

from solver.text.decimals import EXACT, readable
from solver.text.numbers import currency_of

_MAGNITUDES = ("k", "M", "bn")


@dataclass(frozen=True)
class Unit:
    """Text before or after a number, such as "$" or "km". The suffix "%" shows a fraction times 100."""

    prefix: str = ""
    suffix: str = ""

    def __bool__(self) -> bool:
        return bool(self.prefix or self.suffix)

    @property
    def percent(self) -> bool:
        return self.suffix == "%"

    def show(self, value: Decimal | float, places: int | None = None, digits: int | None = None) -> str:
        """Every digit, or exactly `places` decimals, or only the decimals within `digits` significant digits."""
        number = value if isinstance(value, Decimal) else Decimal(f"{value:.15g}")
        if self.percent:
            number = number.scaleb(2, EXACT)
        if places is None:
            text = readable(number.copy_abs(), digits)
            if self.prefix and text[-2:-1] == ".":
                text += "0"  # money reads as $12.50
        else:
            number = number.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, EXACT)
            text = f"{number.copy_abs():,f}"
        return f"{'-' if number < 0 else ''}{self._before}{text}{self._after}"

    def brief(self, value: Decimal | float, digits: int = 3) -> str:
        """To compare at a glance: $9.12M, 1,240 or 0.527. The exact figure belongs in a tooltip or a table."""
        number = value if isinstance(value, Decimal) else Decimal(f"{value:.15g}")
        size = Context(prec=digits).plus(number).adjusted() if number else 0
        if size < 5 or (self.suffix and currency_of(self.suffix) != self.suffix):
            return self.show(number, digits=digits)
        power = min(size // 3, len(_MAGNITUDES))
        text = readable(number.copy_abs().scaleb(-3 * power), digits)
        return f"{'-' if number < 0 else ''}{self._before}{text}{_MAGNITUDES[power - 1]}{self._after}"

    def change(self, value: Decimal | float, digits: int = 3) -> str:
        """As `brief`, with its sign."""
        return f"{'−' if value < 0 else '+'}{self.brief(value, digits).removeprefix('-')}"

    def number_format(self, places: int = 0) -> str:
        """The format of a spreadsheet cell that shows `places` decimals."""
        digits = "#,##0" + ("." + "0" * places if places else "")
        return _literal(self._before) + digits + ("%" if self.percent else _literal(self._after))

    @property
    def _before(self) -> str:
        return f"{self.prefix} " if self.prefix[-1:].isalpha() or self.prefix.endswith(".") else self.prefix

    @property
    def _after(self) -> str:
        return f" {self.suffix}" if self.suffix and not self.percent else self.suffix


NO_UNIT = Unit()


def _literal(text: str) -> str:
    return '"' + text.replace('"', "''") + '"' if text else ""
