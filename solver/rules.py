"""Rules that a portfolio must meet beside the budget. Each is one or more linear rows, and a sentence."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, TypeVar

from solver.errors import InputError
from solver.text.decimals import EXACT, Number, readable, to_decimal, total
from solver.text.names import counted, isolated, listing
from solver.text.units import Unit

_ONE = Decimal(1)
T = TypeVar("T")
Locate = Callable[[str], int]


@dataclass(frozen=True)
class Row:
    """The amounts of the chosen items, by item position, add up to `most` or less."""

    amounts: dict[int, Decimal]
    most: Decimal
    kind: Literal["cap", "floor", "need"] = "cap"  # a need is one project's, of one among some others

    def excess(self, taken: Sequence[bool]) -> Decimal:
        return EXACT.subtract(total(amount for item, amount in self.amounts.items() if taken[item]), self.most)


class Rule(ABC):
    """Base of all rules. `str(rule)` is its sentence."""

    @abstractmethod
    def _rows(self, locate: Locate, size: int) -> list[Row]:
        """The rule as linear rows, for `size` items whose positions `locate` gives by name."""


@dataclass(frozen=True, init=False)
class Limit(Rule):
    """Bounds on the total of a column, given as one value for each item."""

    name: str
    values: tuple[Decimal, ...]
    at_least: Decimal | None
    at_most: Decimal | None

    def __init__(
        self,
        name: str,
        values: Iterable[Number],
        *,
        at_least: Number | None = None,
        at_most: Number | None = None,
    ) -> None:
        where = f'The limit on "{name}"'
        if at_least is None and at_most is None:
            raise InputError(f"{where} needs at_least or at_most.")
        vars(self).update(
            name=name,
            values=tuple(to_decimal(value, where) for value in values),
            at_least=None if at_least is None else to_decimal(at_least, where),
            at_most=None if at_most is None else to_decimal(at_most, where),
        )

    def __str__(self) -> str:
        return f"Total {isolated(self.name)} is {between(self.at_least, self.at_most)}"

    def _rows(self, locate: Locate, size: int) -> list[Row]:
        if len(self.values) != size:
            raise InputError(f'The limit on "{self.name}" has {len(self.values)} values for {size} items.')
        return bounded_rows(dict(enumerate(self.values)), self.at_least, self.at_most)


class PartLimit(Limit):
    """A limit on some of the items, under any sentence. This is internal, and lists its values only when asked."""

    def __init__(
        self,
        words: str,
        name: str,
        amounts: dict[int, Decimal],
        size: int,
        bounds: Sequence[Decimal | None],
        unit: Unit,
    ):
        vars(self).update(
            _words=words, name=name, _amounts=amounts, _size=size, at_least=bounds[0], at_most=bounds[1], unit=unit
        )

    _words: str
    _amounts: dict[int, Decimal]
    _size: int
    unit: Unit

    @cached_property
    def values(self) -> tuple[Decimal, ...]:
        return tuple(self._amounts.get(item, Decimal(0)) for item in range(self._size))

    def __str__(self) -> str:
        return self._words

    def _rows(self, locate: Locate, size: int) -> list[Row]:
        if size != self._size:
            return super()._rows(locate, size)
        return bounded_rows(self._amounts, self.at_least, self.at_most)


@dataclass(frozen=True, kw_only=True)
class Count(Rule):
    """Bounds on the number of items chosen."""

    at_least: int | None = None
    at_most: int | None = None

    def __post_init__(self) -> None:
        bounds = [bound for bound in (self.at_least, self.at_most) if bound is not None]
        if not bounds or any(bound < 0 or bound != int(bound) for bound in bounds):
            raise InputError("A count of projects must be a whole number, 0 or more.")

    def __str__(self) -> str:
        last = self.at_least if self.at_most is None else self.at_most
        noun = counted(last or 0, "project").split()[-1]
        return f"Choose {between(*self._bounds())} {noun}"

    def _bounds(self) -> tuple[Decimal | None, Decimal | None]:
        least, most = (None if n is None else Decimal(int(n)) for n in (self.at_least, self.at_most))
        return least, most

    def _rows(self, locate: Locate, size: int) -> list[Row]:
        return bounded_rows(dict.fromkeys(range(size), _ONE), *self._bounds())


@dataclass(frozen=True)
class Include(Rule):
    """The item is in every portfolio."""

    item: str

    def __str__(self) -> str:
        return f"{self.item} is locked in"

    def _rows(self, locate: Locate, size: int) -> list[Row]:
        return [Row({locate(self.item): -_ONE}, -_ONE)]


@dataclass(frozen=True)
class Exclude(Rule):
    """The item is in no portfolio."""

    item: str

    def __str__(self) -> str:
        return f"{self.item} is locked out"

    def _rows(self, locate: Locate, size: int) -> list[Row]:
        return [Row({locate(self.item): _ONE}, Decimal(0))]


@dataclass(frozen=True)
class Requires(Rule):
    """`item` is chosen only when `other` is."""

    item: str
    other: str

    def __str__(self) -> str:
        return f"{self.item} requires {self.other}"

    def _rows(self, locate: Locate, size: int) -> list[Row]:
        return [_implication(*_members(self, (self.item, self.other), locate))]


@dataclass(frozen=True, init=False)
class _Group(Rule):
    items: tuple[str, ...]

    def __init__(self, *items: str) -> None:
        vars(self).update(items=items)


class AtMostOne(_Group):
    """No two of the items are chosen."""

    def __str__(self) -> str:
        return f"At most one of {listing(self.items)}"

    def _rows(self, locate: Locate, size: int) -> list[Row]:
        return [Row(dict.fromkeys(_members(self, self.items, locate), _ONE), _ONE)]


class Together(_Group):
    """All of the items are chosen, or none."""

    def __str__(self) -> str:
        return f"All or none of {listing(self.items)}"

    def _rows(self, locate: Locate, size: int) -> list[Row]:
        members = _members(self, self.items, locate)
        return [_implication(item, other) for item, other in pairwise([*members, members[0]])]


class ExactlyOne(_Group):
    """One of the items is chosen, and no other."""

    def __str__(self) -> str:
        return f"Exactly one of {listing(self.items)}"

    def _rows(self, locate: Locate, size: int) -> list[Row]:
        return bounded_rows(dict.fromkeys(map(locate, self.items), _ONE), _ONE, _ONE)


@dataclass(frozen=True, eq=False)
class Linear(Rule):
    """Any rows under any sentence. This is internal, and its size follows the items that it names."""

    words: str
    rows: tuple[Row, ...]
    unit: Unit | None = None  # of its rows, where an excess over them is an amount
    name: str = ""  # of what it caps

    def __str__(self) -> str:
        return self.words

    def _rows(self, locate: Locate, size: int) -> list[Row]:
        return list(self.rows)


def rows_of(rule: Rule, locate: Locate, size: int) -> list[Row]:
    return rule._rows(locate, size)  # noqa: SLF001 - kept off the public face of the rules


def between(least: T | None, most: T | None, show: Callable[[Any], str] = readable) -> str:
    if least is None or most is None:
        return f"at most {show(most)}" if least is None else f"at least {show(least)}"
    return f"exactly {show(most)}" if least == most else f"from {show(least)} to {show(most)}"


def bounded_rows(amounts: dict[int, Decimal], least: Decimal | None, most: Decimal | None) -> list[Row]:
    """The rows that keep the total of the amounts, by item position, within bounds."""
    rows = []
    if most is not None:
        rows.append(Row({i: value for i, value in amounts.items() if value}, most))
    if least is not None:
        rows.append(Row({i: v.copy_negate() for i, v in amounts.items() if v}, least.copy_negate(), "floor"))
    return rows


def _members(rule: Rule, names: Sequence[str], locate: Locate) -> list[int]:
    members = list(dict.fromkeys(map(locate, names)))
    if len(members) < 2:
        raise InputError(f'The rule "{rule}" needs at least two different projects.')
    return members


def _implication(item: int, other: int) -> Row:
    return Row({item: _ONE, other: -_ONE}, Decimal(0), "need")
