"""Recognises rows that sum up other rows: by their arithmetic first, so in any language, and then by their words."""

from bisect import bisect_left
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from solver.importing import words
from solver.importing.layout.marked_totals import marked_totals

# A "parent" is numbered 2 above a row numbered 2.1.
Hint = Literal["only", "named", "mention", "average", "statistic", "blank", "parent", ""]
# Digits of coincidence, from which an agreement is not taken for chance.
_UNLIKELY = 2.5
_NEAR = 0.25
_MOST_STARTS = 100
_LONG_RUN = 12
_NO_DIGITS = str.maketrans("123456789", "0" * 9)


@dataclass(frozen=True)
class Total:
    certainty: Literal["sure", "likely", "possible", "chance"]
    parts: int = 0  # how many rows it adds up, where its arithmetic shows that
    above: bool = False  # it stands above its parts
    surprise: float = 0  # digits of coincidence in its arithmetic


def _may_hint(label: str) -> bool:
    return _has_hint_word(label[:200].translate(_NO_DIGITS))


@lru_cache(maxsize=1 << 14)
def _has_hint_word(label: str) -> bool:
    return "∑" in label or words.SUMMARY.search(words.words_of(label)) is not None


def hint_of(labels: Sequence[str]) -> Hint:
    """What the words of a row suggest."""
    if not any(map(_may_hint, labels)):
        return ""
    texts = [words.words_of(label.split("(")[0].replace("∑", "σ")) for label in labels]
    texts, later = texts[:2], texts[2:]
    patterns: dict[Hint, object] = {
        "only": any(map(words.ONLY_TOTAL.fullmatch, texts)),
        "named": any(map(words.NAMED_TOTAL.fullmatch, texts)),
        "mention": any(map(words.TOTAL.search, texts)) or any(map(words.ONLY_TOTAL.fullmatch, later)),
        "average": len(labels) == 1 and words.AVERAGE.fullmatch(texts[0]),
        "statistic": len(labels) == 1 and words.STATISTIC.fullmatch(texts[0]),
    }
    return next((hint for hint, found in patterns.items() if found), "")


def find_totals(
    numbers: np.ndarray, hints: Sequence[Hint], breaks: Collection[int], marks: Iterable[Sequence[Hashable]] = ()
) -> dict[int, Total]:
    """By position, for (rows, columns) of numbers with NaN for none. A group may start at each of `breaks`.

    Each of `marks` has something for every row, by which totals might be told from projects.
    """
    if len(numbers) > 2:
        counts_rows = (np.diff(numbers, axis=0) == 1).all(axis=0)
        numbers = numbers[:, ~counts_rows]
    if not numbers.size:
        return {}
    table = _Table(numbers, hints, breaks)
    table.find_marked(marks)
    table.sweep(above=False)
    if table.sweep(above=True):
        table.sweep(above=False)
    table.weigh_the_rest()
    return {row: Total("chance") for row in table.by_chance} | table.found


class _Table:
    def __init__(self, numbers: np.ndarray, hints: Sequence[Hint], breaks: Collection[int]) -> None:
        self.values = np.nan_to_num(numbers)
        self.hints, self.breaks = hints, set(breaks)
        self.steps = np.array([_step(column) for column in self.values.T])
        # Numbers that were rounded for show add up only roughly.
        digit, sizes = np.minimum(self.steps, 1), np.abs(self.values)
        self._noise, self._rounding = 1e-9 * sizes, digit * ((digit < 1) | (sizes >= 30))
        # The columns where agreement is least likely, and so the first to be checked.
        self.keys = np.argsort(-np.abs(self.values).mean(axis=0) / self.steps)[:2]
        self._grains = np.array([_grains(*pair) for pair in zip(self.values.T, self.steps, strict=True)]).T
        self.found: dict[int, Total] = {}
        self.by_chance: set[int] = set()
        self._projects: set[int] = set()  # beyond doubt, or for want of better proof

    def find_marked(self, marks: Iterable[Sequence[Hashable]]) -> None:
        worded = {row for row, hint in enumerate(self.hints) if hint in ("only", "named", "mention")}
        keys = list(dict.fromkeys([*self.keys, np.abs(self.values).mean(axis=0).argmax()]))
        sums = marked_totals(self.values[:, keys], self.steps[keys], self._grains[:, keys], marks, worded, self.breaks)
        for row, (parts, above) in sums.items():
            self.found[row] = Total("sure", sum(at not in sums for at in parts), above)
            self.breaks |= {parts.start, parts.stop + (not above)}
            self._projects.update(parts)

    def sweep(self, above: bool) -> bool:
        """Whether it found any. Totals that stand above their parts are found by reading upwards."""
        order = [row for row in range(len(self.values)) if row not in self.found][:: -1 if above else 1]
        found = self._totals_after_parts(order, above, singles=False)
        for _ in range(3):
            if not (chance := self._by_chance(found, order)):
                break
            self.by_chance |= chance
            self._projects |= chance
            found = self._totals_after_parts(order, above, singles=False)
        # A group of one has a subtotal that only repeats it, which is plain only among other subtotals.
        if 0 < (self.values[order[1:]] == self.values[order[:-1]]).all(axis=1).sum() <= 0.6 * len(order):
            with_singles = self._totals_after_parts(order, above, singles=True)
            groups = [row for row, total in with_singles.items() if total.parts > 1]
            enough = len(groups) >= sum(total.parts > 1 for total in found.values())
            if enough and set(groups) - {order[-1]} and self._is_pattern(with_singles, order):
                found = with_singles
        # Agreements that could each be chance are not, if they part the whole table into groups.
        if not self.found and len(order) > 5:
            groups_found = self._totals_after_parts(order, above, singles=False, lenient=True)
            covers = order[-1] in groups_found and len(groups_found) > max(1, len(found))
            # Each gives up a digit, since its group could have ended on another row.
            if covers and sum(total.surprise - 1 for total in groups_found.values()) >= _UNLIKELY:
                found = groups_found
        if len(found) == 1 and not self.found:
            ((row, total),) = found.items()
            # Alone, and over a few rows, it may as well be a package of those projects.
            if not self.hints[row] and total.parts < 4:
                found[row] = Total("likely", total.parts, above)
        self.found |= found
        return bool(found)

    def _is_pattern(self, found: dict[int, Total], order: list[int]) -> bool:
        """Whether these totals part much of the table into groups, as true ones do."""
        inner = [total.parts + 1 for total in found.values() if total.parts + len(found) < len(order)]
        return sum(inner) >= len(order) / 2 or (not inner and bool(found))

    def _by_chance(self, found: dict[int, Total], order: list[int]) -> set[int]:
        """Scattered agreements that no word supports. The more groups a table has, the more of those it will show."""
        if self._is_pattern({row: total for row, total in found.items() if not self.hints[row]}, order):
            return set()
        bar = _UNLIKELY + np.log10(1 + len(self.breaks)) * 1.5
        ends = (row for row, total in found.items() if total.parts + len(found) < len(order))
        return {row for row in ends if not self.hints[row] and found[row].surprise < bar}

    def _totals_after_parts(
        self, order: list[int], above: bool, singles: bool, lenient: bool = False
    ) -> dict[int, Total]:
        found = {}
        running = np.zeros((len(order) + 1, self.values.shape[1]))
        starts, count = [0, 1], 0  # 1 passes over a grand total at the other end
        stops = [at for at, row in enumerate(order) if self.hints[row] or row + above in self.breaks]
        stops.append(len(order))
        at = 0
        while at < len(order):
            row, at = order[at], at + 1
            if row + above in self.breaks and count > starts[-1]:
                starts.append(count)
            hint = self.hints[row]
            starts[2:-_MOST_STARTS] = []
            if not hint and count - starts[-1] > _LONG_RUN:
                stop = stops[bisect_left(stops, at)]
                if passed := self._pass_over(order[at - 1 : min(stop, at + 8 * count)], running, count, starts):
                    at, count = at - 1 + passed, count + passed
                    continue
            least = 1 if singles or hint in ("only", "named", "parent") else 2
            tried = np.arange(count) if hint in ("only", "named", "mention", "blank") else np.array(starts)
            tried = tried[tried <= count - least] if above or hint != "parent" else tried[:0]
            since_total = count - (starts[-1] if starts[2:] else 0)
            parts, surprise = 0, 0.0
            if len(tried) and (row not in self._projects or lenient):
                sums = running[count] - running[tried]
                parts, surprise = self._parts(row, sums, count - tried, since_total * lenient, at == len(order))
            if parts:
                found[row] = Total("sure" if parts > 1 or hint else "likely", parts, above, surprise)
                starts.append(count)
            else:
                running[count + 1] = running[count] + self.values[row]
                count += 1
        return found

    def _pass_over(self, rows: list[int], running: np.ndarray, count: int, starts: list[int]) -> int:
        """How many of these rows, from the first, agree with no sum at all. Their running sums are filled in."""
        rows = rows[: 100_000 // (len(starts) * self.values.shape[1]) + 1]
        own = self.values[rows]
        running[count + 1 : count + 1 + len(rows)] = running[count] + own.cumsum(axis=0)
        errors = np.abs((running[count : count + len(rows)] - own)[:, None] - running[starts])
        slack = self._noise[rows] + self._rounding[rows] * np.sqrt(count + len(rows))
        agrees = ((errors <= slack[:, None]) & (own != 0)[:, None]).any(axis=(1, 2))
        return int(agrees.argmax()) if agrees.any() else len(rows)

    def _parts(self, row: int, sums: np.ndarray, counts: np.ndarray, expected: int, last: bool) -> tuple[int, float]:
        """The count of the first run whose sums the row holds, or 0, and the surprise. Some columns may hold means.

        A run of the `expected` count need only agree, however likely that is.
        """
        own, hint = self.values[row], self.hints[row]
        grains = self._grains[row] if hint in ("", "blank") else self.steps
        present = own != 0
        slack = self._noise[row] + self._rounding[row] * (np.sqrt(counts) * (counts > 1))[:, None]
        errors = np.abs(sums - own)
        adds = present & (errors <= slack)
        if not adds.any():
            return 0, 0
        for run in np.flatnonzero(adds[:, self.keys].any(axis=1) | (adds.sum(axis=1) > present.sum() / 2)):
            means = present & ~adds[run] & _shows(own, sums[run] / counts[run])
            agreeing = (adds[run] | means).sum() / present.sum()
            # Columns in proportion to each other are one coincidence, not several.
            grain = np.where(errors[run] > self._noise[row], np.maximum(grains, 10 * slack[run]), grains)
            sizes = set(np.round(np.abs(own) / grain)[adds[run]].tolist())
            surprise = np.log10([max(size, 1) for size in sizes]).sum() + (means & (own % 1 != 0)).sum() / 2
            surprise -= (present & ~adds[run] & ~means).sum()
            if last and run == 0 and counts[run] > 4:  # the sum of all could have stood on any row
                surprise += np.log10(counts[run])
            if hint in ("only", "named"):
                enough = agreeing >= 0.5 or (surprise > 0 and counts[run] > 1)
            elif hint in ("mention", "blank"):
                enough = (agreeing > 0.5 and surprise > 0.9) or surprise >= _UNLIKELY
            elif hint == "parent":
                enough = surprise >= (2 if agreeing == 1 else _UNLIKELY)
            else:
                enough = surprise >= _UNLIKELY if counts[run] > 1 else agreeing == 1
            if enough or (counts[run] == expected and agreeing == 1):
                return int(counts[run]), float(surprise)
        return 0, 0

    def weigh_the_rest(self) -> None:
        """Totals that are out of date, and averages and the like, which only their words and places give away."""
        rows = [row for row in range(len(self.values)) if row not in self.found]
        # A block of statistics under the last total, of which only some need be recognised.
        tail = [row for row in rows if row > max(self.found, default=len(self.values))]
        closed = bool(tail) and self.found[tail[0] - 1].parts == len(rows) - len(tail)
        if closed and len(tail) < 10 and any(self.hints[row] in ("average", "statistic") for row in tail[:2]):
            self.found |= {row: Total("sure" if self.hints[row] else "likely") for row in tail}
            rows = rows[: -len(tail)]
        end = len(rows)
        while end > 1 and (total := self._closing(rows[end - 1], rows[: end - 1])):
            end -= 1
            self.found[rows[end]] = total
            if total.certainty == "possible":
                break
        if end > 2 and self._is_roughly(rows[0], rows[1:end]) and (self.hints[rows[0]] or end > 5):
            self.found[rows[0]] = Total("sure" if self.hints[rows[0]] == "only" else "likely")
        elif end > 2 and self._exceeds(rows[0], rows[1:end]):
            self.found[rows[0]] = Total("likely" if self.hints[rows[0]] else "possible")
        run: list[int] = []
        for row in range(len(self.values)):
            if row in self.breaks:
                run = []
            if self.hints[row] and row not in self.found and (total := self._amid(row, run)):
                self.found[row] = total
            run = [] if row in self.found and self.found[row].certainty != "possible" else run
            if row not in self.found:
                run.append(row)

    def _closing(self, row: int, before: list[int]) -> Total | None:
        hint = self.hints[row]
        if row in self._projects and not hint:
            return None
        others = [other for other in before if self.hints[other] not in ("only", "named", "average", "statistic")]
        after_total = row - 1 in self.found or (bool(before) and self.hints[before[-1]] in ("only", "average"))
        if hint == "only" or (hint in ("average", "statistic") and (after_total or self._summarises(row, others))):
            return Total("sure")
        if self._is_roughly(row, others) and (hint or len(others) > 4):
            return Total("sure" if hint == "named" else "likely")
        odd = (self.values[row] % 1 != 0) & (self.values[others] % 1 == 0).all(axis=0)
        if len(others) > 2 and (after_total or odd.any()) and self._summarises(row, others):
            return Total("sure" if after_total else "likely")
        if self._exceeds(row, others):
            return Total("likely" if hint and len(others) > 2 else "possible")
        return Total("likely") if hint in ("named", "average") else None

    def _exceeds(self, row: int, parts: list[int]) -> bool:
        """Whether it is above all the others together, as a total is that also counts what is not listed."""
        own, sums = self.values[row], self.values[parts].sum(axis=0)
        over = (own > sums) & (sums > 0)
        if self.hints[row] in ("named", "mention", "blank"):
            return len(parts) > 1 and bool(over[self.keys[0]] or over.sum() > (own != 0).sum() / 2)
        return len(parts) > 4 and bool(over.any()) and bool(over[own != 0].all())

    def _amid(self, row: int, run: list[int]) -> Total | None:
        hint, key = self.hints[row], self.keys[0]
        if hint in ("only", "named"):
            larger = len(run) > 1 and self.values[row, key] > self.values[run, key].max()
            if hint == "only" and len(run) > 1:
                return Total("sure" if larger else "likely")
            return Total("likely" if larger else "possible")
        if hint in ("average", "statistic") and len(run) > 1 and self._summarises(row, run):
            return Total("sure")
        if hint == "average" and row - 1 in self.found:
            return Total("likely")
        if hint in ("mention", "blank") and self._is_roughly(row, run):
            return Total("likely")
        return Total("possible") if hint == "mention" and self._exceeds(row, run) else None

    def _is_roughly(self, row: int, parts: list[int]) -> bool:
        """Whether a row is near the sum of others, and above each of them, in most of its columns."""
        if len(parts) < 2:
            return False
        own, sums = self.values[row], self.values[parts].sum(axis=0)
        near = (np.abs(own - sums) <= _NEAR * np.abs(sums)) & (own > self.values[parts].max(axis=0))
        if self.hints[row] not in ("", "blank", "parent"):
            return bool(near[self.keys[0]] or near.sum() > (own != 0).sum() / 2)
        return bool(near.sum() >= max(2, 0.6 * (own != 0).sum()))

    def _summarises(self, row: int, parts: list[int]) -> bool:
        own, values = self.values[row], self.values[parts]
        if not parts or not own.any():
            return False
        summaries = (values.mean(0), np.median(values, 0), values.min(0), values.max(0), np.full(len(own), len(parts)))
        return any(_shows(own, summary)[own != 0].all() for summary in summaries)


def _step(column: np.ndarray) -> float:
    """The largest amount of which all values are multiples."""
    size = np.abs(column).max()
    for places in range(7):
        scaled = column * 10.0**places
        if size * 10.0**places < 1e15 and np.allclose(scaled, np.round(scaled), rtol=1e-12, atol=1e-6):
            return max(int(np.gcd.reduce(np.round(scaled).astype(np.int64))), 1) / 10**places
    return float(size * 1e-9) or 1.0


def _grains(column: np.ndarray, step: float) -> np.ndarray:
    """For each value the roundest step that it shares with many others. Round amounts often add up by chance."""
    grains, filled = np.full(len(column), step), int(np.count_nonzero(column))
    for size in (factor * 10.0**power for power in range(1, 12) for factor in (1, 5)):
        if size > step:
            round_ = (column != 0) & (column % size == 0)
            if round_.sum() < max(3, filled / 3):
                break
            grains[round_] = size
    return grains


def _shows(shown: np.ndarray, exact: np.ndarray) -> np.ndarray:
    """Where a number is the other one, rounded to some decimal place."""
    rounded = np.abs(shown - exact) <= 1e-9 * np.abs(exact)
    for scale in (1, 10, 100, 1000, 10000):
        rounded |= np.isclose(shown * scale, np.round(shown * scale), rtol=1e-12) & (
            np.abs(shown - exact) <= 0.5001 / scale
        )
    return rounded
