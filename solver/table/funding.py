"""Which projects a plan funds, and how. It goes by row id, so it outlives any one front."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

WHOLE = Decimal(1)


class Way(NamedTuple):
    """One way of funding a project."""

    fund: str = ""  # empty without funds, or where it is left open
    delay: int = 0  # years
    share: Decimal = WHOLE

    @property
    def terms(self) -> tuple[int, Decimal]:
        """What a change is about. Which fund pays is not."""
        return self.delay, self.share


AS_ASKED = Way()


class Tick(NamedTuple):
    """What a user has decided for one project. What is None is left to the repairs, but a share is then the whole."""

    row: int
    funded: bool = True
    fund: str | None = None
    delay: int | None = None
    share: Decimal | None = None

    def allows(self, way: Way) -> bool:
        return self.fund in (None, way.fund) and self.delay in (None, way.delay) and (self.share or WHOLE) == way.share

    def applied_to(self, way: Way) -> Way:
        return Way(self.fund or way.fund, way.delay if self.delay is None else self.delay, self.share or WHOLE)


class Funding(Mapping[int, Way]):
    """The way of each funded row. Rows that are given alone are funded in full and on time."""

    def __init__(self, rows: Mapping[int, Way] | Iterable[int] = ()) -> None:
        self._ways = dict(rows) if isinstance(rows, Mapping) else dict.fromkeys(rows, AS_ASKED)

    def __getitem__(self, row: int) -> Way:
        return self._ways[row]

    def __iter__(self) -> Iterator[int]:
        return iter(self._ways)

    def __len__(self) -> int:
        return len(self._ways)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Funding) and self._ways == other._ways

    def __hash__(self) -> int:
        return hash(frozenset(self._ways))

    def __repr__(self) -> str:
        return f"Funding({self._ways})"

    @property
    def special(self) -> list[tuple[int, Way]]:
        """The rows that have a fund, a delay or a share, in a fixed order."""
        return sorted(pair for pair in self._ways.items() if pair[1] != AS_ASKED)

    def edited(self, ways: Mapping[int, Way | None]) -> "Funding":
        """None drops a row."""
        return Funding({row: way for row, way in {**self._ways, **ways}.items() if way is not None})

    def keeps(self, ticks: Iterable[Tick]) -> bool:
        ways = self._ways
        return all(
            tick.funded and tick.allows(ways[tick.row]) if tick.row in ways else not tick.funded for tick in ticks
        )

    def changes_from(self, before: "Funding") -> list[int]:
        """The rows that are added, dropped, or given another start or level."""
        dropped = [row for row in before if row not in self._ways]
        return [row for row, way in self._ways.items() if row not in before or before[row].terms != way.terms] + dropped
