"""Decides for each row under a header whether it is a project, and says why where it is not."""

import re
import statistics
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import NamedTuple

import numpy as np

from solver.importing import words
from solver.importing.formats.books.sheet import is_idle
from solver.importing.formats.grid import Cells
from solver.importing.layout.outline import Outline, Place
from solver.importing.layout.shapes import Shape
from solver.importing.layout.totals import Hint, Total, find_totals, hint_of
from solver.importing.notation import amounts_of, is_label, is_outline
from solver.table.origin import Fate
from solver.text.numbers import currency_of, readings


@dataclass(frozen=True)
class Verdict:
    fate: Fate
    reason: str = ""
    doubtful: bool = False


PROJECT = Verdict("project")
UNITS = Verdict("out", "the columns' units")
HEADING = Verdict("out", "a section heading")
GROUP_TOTAL = Verdict("out", "a heading with its total")
LIKELY_GROUP_TOTAL = Verdict("off", "probably a heading with its total", doubtful=True)
EMPTY = Verdict("out", "no name and no amount")
NOTE = Verdict("out", "a note")
SETTING = Verdict("out", "a balance or setting")
BUDGET = Verdict("out", "a budget line")
_REPEAT = Verdict("out", "the header again")
_NUMBERING = Verdict("out", "the columns' numbers")
_BARE = Verdict("off", "no numbers, so perhaps a note or a heading", doubtful=True)
_AFTER = Verdict("off", "few numbers, and below the end of the table", doubtful=True)
_UNNAMED = Verdict("off", "no name and few numbers, so perhaps weights", doubtful=True)
_TOTALS = {
    "sure": Verdict("out", "a total or summary"),
    "likely": Verdict("off", "probably a total or summary", doubtful=True),
    "possible": Verdict("project", "like a total, though not the sum of the rows beside it", doubtful=True),
}
_CHANCE = Verdict("project", "equal to the sum of its neighbours, perhaps by chance", doubtful=True)
_MARK = 2  # letters, as in 小計
_UNIT_LABEL = re.compile(r"(units?|einheit(en)?|unités?|unidad(es)?|scale|direction|sense|goal)?")
_ERROR = re.compile(r"#\D|Err:|=")


def judge_rows(outline: Outline, place: Place, body: dict[int, Cells], side: set[int]) -> dict[int, Verdict]:
    """`side` are the columns of notes beside the table."""
    return _Judge(outline, place, body, side).verdicts


class _Kind(NamedTuple):
    """The columns that matter in rows of one shape."""

    numbers: frozenset[int]
    filled: frozenset[int]
    labels: list[int]


class _Judge:
    def __init__(self, outline: Outline, place: Place, body: dict[int, Cells], side: set[int]) -> None:
        self._outline, self._place, self._body = outline, place, body
        self._shapes = {
            row: outline.shape(row) if cells is outline.grid.rows[row] else outline.shape_of(cells)
            for row, cells in body.items()
        }
        self._side = side
        full = [shape for row, shape in self._shapes.items() if shape.numbers and not is_idle(body[row])]
        counts: Counter[int] = Counter()
        worded: Counter[int] = Counter()
        for shape, count in Counter(full).items():
            counts.update(dict.fromkeys(shape.numbers - side, count))
            worded.update(dict.fromkeys(shape.words - side, count))
        self._numeric = {column for column, count in counts.items() if count >= worded[column]}
        self._label_columns = sorted(set(worded) - self._numeric)
        self._named = bool(worded) and max(worded.values()) > max(counts.values(), default=0) / 2
        self._kinds = {shape: self._kind(shape) for shape in set(self._shapes.values())}
        self._rows = {row: self._kinds[shape] for row, shape in self._shapes.items()}
        self.verdicts: dict[int, Verdict] = {}
        self._judge_lead()
        titles = [row for row in outline.shapes if row < min(place.header, default=0)]
        self._top = [*titles[-5:], *place.header, *self.verdicts]  # what a printout repeats on every page
        self._top_shapes = {outline.shapes.get(row) for row in self._top}
        for row in body:
            if row not in self.verdicts and (verdict := self._at_sight(row)):
                self.verdicts[row] = verdict
        rest = [row for row in body if row not in self.verdicts]
        self._judge_numbered([row for row in rest if self._numbers(row)])
        self._judge_worded([row for row in rest if not self._numbers(row)])
        self.verdicts = {row: self.verdicts.get(row, PROJECT) for row in body}

    def _kind(self, shape: Shape) -> _Kind:
        filled = shape.filled - self._side
        labels = [column for column in sorted(filled) if column in shape.words or column in self._label_columns]
        return _Kind(shape.numbers & self._numeric, filled, labels)

    def _numbers(self, row: int) -> frozenset[int]:
        return self._rows[row].numbers

    def _amounts(self, row: int) -> list[int]:
        """The columns of its numbers other than 0."""
        return [column for column in self._numbers(row) if any(readings(self._cell(row, column)))]

    def _has_one_amount(self, row: int) -> bool:
        cells = self._body[row]
        plain = (column for column in self._numbers(row) if cells[column][0] in "123456789")
        return len(list(islice(plain, 2))) < 2 and len(self._amounts(row)) == 1

    def _filled(self, row: int) -> frozenset[int]:
        return self._rows[row].filled

    def _labels(self, row: int) -> list[str]:
        """What stands where the projects have words, and any other words."""
        cells = self._body[row]
        return [cells[column] for column in self._rows[row].labels]

    def _cell(self, row: int, column: int) -> str:
        return self._body[row][column] if column < len(self._body[row]) else ""

    def _judge_lead(self) -> None:
        """Units and column numbers, which stand right under a header."""
        for row in list(self._body)[:3] if self._place.header else ():
            cells = [self._cell(row, column) for column in sorted(self._filled(row))]
            label = " ".join(self._cell(row, column) for column in self._label_columns)
            titles = self._shapes[row].words & self._numeric
            if self._is_numbering(row, cells):
                self.verdicts[row] = _NUMBERING
            elif titles and not self._numbers(row) and self._is_units(label, cells):
                self.verdicts[row] = UNITS
            else:
                return

    def _is_numbering(self, row: int, cells: list[str]) -> bool:
        marks = [re.split(r"[=)\].]", cell.lstrip("([-"))[0].strip().casefold() for cell in cells]
        counting = (
            marks == [str(at + 1) for at in range(len(marks))]
            or "".join(marks) == "abcdefghijklmnopqrstuvwxyz"[: len(marks)]
        )
        bracketed = all(cell[0] in "([" for cell in cells)
        in_names = self._named and not self._shapes[row].words & set(self._label_columns)
        return len(cells) > 1 and counting and (bracketed or in_names or not self._numbers(row))

    @staticmethod
    def _is_units(label: str, cells: list[str]) -> bool:
        signs = any(cell == "%" or cell == currency_of(cell) for cell in cells[1:])
        return bool(_UNIT_LABEL.fullmatch(words.words_of(label))) or all(cell[0] in "([" for cell in cells) or signs

    def _at_sight(self, row: int) -> Verdict | None:
        filled = self._filled(row)
        if not filled:
            return NOTE if self._shapes[row].filled else PROJECT  # a wide row may be filled only further on
        if self._shapes[row] in self._top_shapes and self._outline.repeats(row, self._top):
            return _REPEAT
        if self._named and not self._rows[row].labels:
            amounts = self._amounts(row)
            errors = all(_ERROR.match(self._cell(row, column)) for column in filled) and len(filled) >= len(
                self._numeric
            )
            if not errors and (not amounts or filled == {min(self._numeric | set(self._label_columns), default=0)}):
                return EMPTY
        return None

    def _judge_numbered(self, rows: list[int]) -> None:
        if not rows:
            return
        grid = self._outline.grid
        usual = statistics.median_high(len(self._numbers(row)) for row in rows)
        sparse = {row for row in rows if len(self._numbers(row)) <= usual / 2}
        for row in (row for row in rows if len(self._rows[row].labels) == 1):
            if self._has_one_amount(row) and self._is_called(row, words.BUDGET):
                self.verdicts[row] = BUDGET
            elif len(self._numbers(row)) < usual and self._is_called(row, words.SETTING):
                self.verdicts[row] = SETTING
        if len(self._numbers(rows[0])) < usual and self._hint(rows[0]) == "blank":
            self.verdicts[rows[0]] = _UNNAMED
        rows = [row for row in rows if row not in self.verdicts]
        texts = list(zip_longest(*(self._body[row] for row in rows), fillvalue=""))
        header = max(self._place.header, default=0)
        columns = [c for c in sorted(self._numeric) if c < len(texts) and not is_label(grid.cell(header, c), texts[c])]
        numbers = np.array([amounts_of(texts[column]) for column in columns]).reshape(len(columns), len(rows)).T
        breaks = {at for at, row in enumerate(rows) if at and rows[at - 1] != row - 1}
        parents = self._parents(rows)
        hints = [self._hint(row) or ("parent" if row in parents else "") for row in rows]
        totals = find_totals(numbers, hints, breaks, self._marks(rows, texts))
        for at, total in totals.items():
            self.verdicts[rows[at]] = self._of_total(total, len(rows) - len(totals), alone=len(totals) == 1)
        # What follows the last full row is no project if a total or a gap comes first.
        end = max((at for at, row in enumerate(rows) if row not in sparse and at not in totals), default=len(rows))
        closed = False
        for at in range(end + 1, len(rows)):
            closed = closed or at in totals or rows[at] - 1 not in grid.rows
            if closed and at not in totals:
                self.verdicts[rows[at]] = _AFTER

    def _parents(self, rows: list[int]) -> set[int]:
        """In a numbered outline, the rows that the next one is numbered under."""
        first = min((column for row in rows[:1] for column in self._filled(row)), default=0)
        numbers = [self._cell(row, first) for row in rows]
        if not is_outline(numbers):
            return set()
        pairs = zip(rows, numbers, numbers[1:], strict=False)
        return {row for row, own, following in pairs if following.startswith(f"{own.removesuffix('.0').rstrip('.')}.")}

    def _marks(self, rows: list[int], texts: list[Cells]) -> Iterator[Sequence[Hashable]]:
        """Ways to tell rows apart, in any language: by which cells they fill, and by how their labels start or end."""
        yield [self._shapes[row] for row in rows]
        for column in (column for column in self._label_columns[:8] if column < len(texts)):
            yield texts[column]
            yield [text[:_MARK] for text in texts[column]]
            yield [text[-_MARK:] for text in texts[column]]

    @staticmethod
    def _of_total(total: Total, projects: int, alone: bool) -> Verdict:
        if total.certainty == "chance":
            return _CHANCE
        heads_group = total.above and total.parts < projects
        if heads_group and total.certainty == "sure":
            return GROUP_TOTAL
        return LIKELY_GROUP_TOTAL if heads_group and not alone else _TOTALS[total.certainty]

    def _is_called(self, row: int, pattern: re.Pattern[str]) -> bool:
        labels = self._labels(row)
        return len(labels) == 1 and pattern.fullmatch(words.words_of(labels[0].split("(")[0])) is not None

    def _hint(self, row: int) -> Hint:
        labels = self._labels(row)
        return hint_of(labels) if labels else "blank" if self._named else ""

    def _judge_worded(self, rows: list[int]) -> None:
        """Rows without a number: headings, notes, and projects whose numbers are missing."""
        projects = [row for row in self._body if self._numbers(row) and row not in self.verdicts]
        if not projects:
            return
        first, last = projects[0], projects[-1]
        lone = [row for row in rows if len(self._filled(row)) == 1]
        inner = [row for row in lone if row < last and not self._is_note(row)]
        # Headings come as a set, with one above the first project.
        led = bool(inner) and inner[0] < first
        set_off = {row: self._stands_out(row, projects, led) for row in inner}
        # They are set alike, too. A row that is set otherwise is a project without its numbers.
        sectioned = led and len(inner) > 1 and not set_off[inner[0]]
        for row in rows:
            attached = (
                row - 1 in self._outline.grid.rows
                and row - 1 not in self._place.header
                and self.verdicts.get(row - 1, PROJECT).fate != "out"
            )
            if hint_of(self._labels(row)) == "only":
                self.verdicts[row] = _TOTALS["sure"]
            elif row not in lone:
                wide = len(self._filled(row)) >= len(self._filled(last)) or self._filled(row) & self._numeric
                if self._is_note(row) and not self._shapes[row].stand_ins:
                    self.verdicts[row] = NOTE
                elif row > last and not (wide and attached) and not self._shapes[row].stand_ins & self._numeric:
                    self.verdicts[row] = _BARE
            elif row not in inner:
                self.verdicts[row] = _BARE if attached and not self._is_note(row) else NOTE
            elif set_off[row] or (sectioned and self._leads_group(row)):
                self.verdicts[row] = HEADING
            elif row < first or not attached:
                self.verdicts[row] = _BARE

    def _is_note(self, row: int) -> bool:
        text = self._cell(row, min(self._filled(row)))
        return bool(words.NOTE.match(text)) and not re.match(r"#\S", text)

    def _leads_group(self, row: int) -> bool:
        following = next((other for other in range(row + 1, row + 4) if other in self._body), None)
        return following is not None and bool(self._numbers(following))

    def _stands_out(self, row: int, projects: list[int], led: bool) -> bool:
        """Merged across, in capitals, ending in a colon, or in a column where projects have no name of their own."""
        (column,) = self._filled(row)
        text = self._cell(row, column)
        usual = [self._cell(other, column) for other in projects[:20]]
        capitals = led and text.isupper() and not any(map(str.isupper, usual))
        apart = not any(usual) or (len(self._label_columns) > 1 and len(set(usual)) <= len(usual) / 2)
        return bool(self._outline.grid.merged_across(row)) or text.endswith(":") or capitals or apart
