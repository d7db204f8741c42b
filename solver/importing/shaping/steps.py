"""Takes the steps of a plan over the columns of a table: fills down, joins, and picks the rows to keep."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import islice

from solver.errors import InputError
from solver.importing import notation
from solver.importing.columns.doubts import fill_down_warning, is_written_once
from solver.importing.layout.listing import Listing
from solver.importing.notices import Notice, rows_named
from solver.importing.shaping.conditions import Condition, read_condition
from solver.importing.shaping.filling import DITTOS, filled_down
from solver.importing.shaping.joining import Joined, joined
from solver.importing.words import words_of
from solver.table.origin import Plan
from solver.text import names
from solver.text.numbers import Mark

_PERIOD = re.compile(r"\b(year|fy|round|cycle|jahr|année|año|ano|anno|sheet)\b")


class Shaped:
    """A position is a row's among all of the listing's."""

    def __init__(
        self, listing: Listing, columns: dict[str, Sequence[str]], plan: Plan, beside: str, summaries: Collection[int]
    ) -> None:
        """The `summaries` are the positions of totals and the like, which are not filled down from."""
        self.listing, self.own, self.plan = listing, dict(columns), plan
        self.notices: list[Notice] = []
        self._fill(summaries)
        self.joins: list[Joined] = []
        for join in plan.joins:
            keys = self.texts(self._title(join.key))
            self.joins.append(joined(join, listing, beside, keys, self.titles))
        self.conditions = [read_condition(text, self.titles) for text in plan.where]

    @property
    def titles(self) -> list[str]:
        return [*self.own, *(title for join in self.joins for title in join.titles)]

    def texts(self, title: str) -> Sequence[str]:
        if title in self.own:
            return self.own[title]
        return next(join.texts(title) for join in self.joins if title in join.titles)

    def _title(self, name: str) -> str:
        return self.titles[names.find(name, self.titles, "column")]

    def _fill(self, summaries: Collection[int]) -> None:
        titles, rows = list(self.own), self.listing.place.rows
        wanted = {titles[names.find(name, titles, "column")] for name in self.plan.fill_down}
        starts = {bisect_right(rows, start) for start, _ in self.listing.grid.starts}
        for title, texts in self.own.items():
            dittos = not DITTOS.isdisjoint(texts)
            if dittos or title in wanted:
                skipped = {*summaries, *(at for at, text in enumerate(texts) if text == title)}
                self.own[title] = filled_down(texts, DITTOS | {""} if title in wanted else DITTOS, skipped, starts)
                what = "A blank" if title in wanted else "A ditto mark"
                self.notices.append(Notice(f'{what} in "{title}" takes the value above it.'))

    def kept(self, projects: Collection[int] | None) -> Sequence[int]:
        """The positions that meet every condition. Only the `projects`, if they are known, are remarked on."""
        kept: Sequence[int] = range(len(self.listing.place.rows))
        for condition in self.conditions:
            texts = self.texts(condition.column)
            different, title = dict.fromkeys(texts), condition.column
            mark = self._mark(title, different)
            met, unread = condition.met_by(different, mark, notation.unit_of_header(title))
            self.notices += condition.unknown_values(different, mark)
            if condition.sign == "=" and "" not in met and is_written_once(texts[:5000]):
                self.notices.append(fill_down_warning(title, "are not kept"))
            lost = [at for at in kept if texts[at] in unread and (projects is None or at in projects)]
            if lost:
                grid, rows = self.listing.grid, self.listing.place.rows
                where = rows_named({grid.line(rows[at]): texts[at] or "blank" for at in lost})
                self.notices.append(Notice(f'Left out {where}: "{title}" cannot be compared there.', warning=True))
            kept = [at for at in kept if texts[at] in met]
        if not kept:
            reasons = " ".join(notice.text for notice in self.notices if notice.warning)
            raise InputError(f"No row is left where {self.words}. {reasons}".strip())
        return kept

    def _mark(self, title: str, different: Iterable[str]) -> Mark | None:
        given = next((each.mark for each in self.plan.marks if each.header == title), self.plan.decimal)
        usual: Mark | None = None if self.listing.grid.delimiter in (";", "\t") else "point"
        return given or notation.own_mark(list(islice(different, 2000))) or usual

    def meeting(self, condition: Condition, different: Collection[str]) -> set[str]:
        title = condition.column
        return condition.met_by(different, self._mark(title, different), notation.unit_of_header(title))[0]

    def likely_filters(self, taken: Iterable[Condition]) -> list[str]:
        """The titles, led by those of columns with a few different values, and of those by a year."""
        used = {condition.column for condition in taken}

        def unlikeliness(title: str) -> tuple[bool, bool, bool]:
            texts = self.texts(title)
            few = 1 < len(set(texts[:: len(texts) // 1000 + 1])) < min(300, len(texts))
            return title in used, not few, not (few and _PERIOD.search(words_of(title)))

        return sorted(self.titles, key=unlikeliness)

    def tally(self, title: str, conditions: Iterable[Condition]) -> Counter[str]:
        """How many of the rows that meet these conditions have each text in a column."""
        kept: Sequence[int] = range(len(self.listing.place.rows))
        for condition in conditions:
            texts = self.texts(condition.column)
            met = self.meeting(condition, dict.fromkeys(texts))
            kept = [at for at in kept if texts[at] in met]
        return Counter(map(self.texts(title).__getitem__, kept))

    @property
    def words(self) -> str:
        return " and ".join(condition.words for condition in self.conditions)
