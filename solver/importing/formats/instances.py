"""Research formats that hold numbers alone: .knp, mobkp's .in and vOptLib's .dat."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain, islice, pairwise

from solver.errors import InputError
from solver.problem import Criterion, Problem
from solver.sizes import MAX_CRITERIA, MAX_ITEMS
from solver.text.decimals import plain
from solver.text.numbers import any_reading, is_ambiguous, is_number

Line = tuple[int, list[str]]
_KEYS = {"n": "the number of items", "l": "the number of criteria", "w": "the capacity"}


def _content(lines: Iterable[str]) -> Iterator[Line]:
    for number, line in enumerate(lines, 1):
        words = line.partition("#")[0].split()
        if words and words[0].casefold() != "c":
            yield number, words


def _number(word: str, line: int, what: str) -> Decimal:
    value = any_reading(word)
    if value is None or ("," in word and is_ambiguous(word)):
        raise InputError(f'Line {line}: "{word[:40]}" should be {what}. Write a plain number, such as 1234.5.')
    return value


def _count(word: str, line: int, what: str, most: int) -> int:
    value = _number(word, line, what)
    if value != int(value) or not 1 <= value <= most:
        raise InputError(f"Line {line}: {what} is {word}. It must be a whole number from 1 to the limit of {most:,}.")
    return int(value)


class _Words:
    """Numbers in order, wherever the lines break."""

    def __init__(self, lines: Iterable[Line]) -> None:
        self._words = ((word, number) for number, words in lines for word in words)

    def _next(self, what: str) -> tuple[str, int, str]:
        for word, line in self._words:
            return word, line, what
        raise InputError(f"The file ends before {what}. Add it, or correct the counts at the top.")

    def sizes(self) -> tuple[int, int]:
        return _count(*self._next(_KEYS["n"]), MAX_ITEMS), _count(*self._next(_KEYS["l"]), MAX_CRITERIA)

    def number(self, what: str) -> Decimal:
        return _number(*self._next(what))

    def items(self, items: int, criteria: int) -> list[list[Decimal]]:
        return [[self.number(f"a number of item {i}") for _ in range(criteria + 1)] for i in range(1, items + 1)]

    def finish(self, front_width: int | None = None) -> None:
        """Nothing may be left, but for a count of points and then that many points."""
        for word, line in self._words:
            if front_width is None or any_reading(word) != Decimal(sum(1 for _ in self._words)) / front_width:
                raise InputError(f"Line {line}: there are more numbers than the counts at the top allow. Check them.")


def _problem(rows: Sequence[Sequence[Decimal]], capacity: Decimal) -> Problem:
    costs, *columns = zip(*rows, strict=True)
    return Problem(costs, capacity, [Criterion(f"value{k}", values) for k, values in enumerate(columns, 1)])


def looks_like_knp(lines: Iterable[str]) -> bool:
    head = [words for _, words in islice(_content(lines), 4)]
    if any(len(words) == 2 and words[0].casefold() in _KEYS and is_number(words[1]) for words in head):
        return True
    bare = len(head) > 1 and all(re.fullmatch(r"[-+\d.]+", word) for words in head for word in words)
    return bare and len(head[0]) <= 3


def read_knp(lines: Iterable[str]) -> Problem:
    content = _content(lines)
    first = list(islice(content, 1))
    if not first or is_number(first[0][1][0]):
        return _read_bare(chain(first, content), front_may_follow=False)
    header: dict[str, tuple[str, int, str]] = {}
    rows: list[Line] = []
    for line, words in chain(first, content):
        key = words[0].casefold()
        if key in _KEYS and len(words) == 2 and key not in header:
            header[key] = words[1], line, _KEYS[key]
        elif key == "i" or is_number(key):
            rows.append((line, words[key == "i" :]))
        else:
            raise InputError(f'Line {line}: expected one line each of "n 4", "l 3" and "w 6", then "i 2 3 4 1".')
        if len(rows) > MAX_ITEMS:
            raise InputError(f"Line {line}: there are more than {MAX_ITEMS:,} items, which is the limit.")
    for key, what in _KEYS.items():
        if key not in header:
            raise InputError(f'There is no line "{key} ..." with {what}. Add it at the top.')
    items, criteria = _count(*header["n"], MAX_ITEMS), _count(*header["l"], MAX_CRITERIA)
    for line, words in rows:
        if len(words) != criteria + 1:
            raise InputError(f"Line {line} has {len(words)} numbers. Give a weight and {criteria} values.")
    if len(rows) != items:
        raise InputError(f"Line {header['n'][1]} promises {items} items, but there are {len(rows)}. Correct it.")
    numbers = [[_number(word, line, "a weight or a value") for word in words] for line, words in rows]
    return _problem(numbers, _number(*header["w"]))


def read_in(lines: Iterable[str]) -> Problem:
    return _read_bare(_content(lines), front_may_follow=True)


def _read_bare(content: Iterable[Line], front_may_follow: bool) -> Problem:
    words = _Words(content)
    items, criteria = words.sizes()
    capacity = words.number(_KEYS["w"])
    rows = words.items(items, criteria)
    words.finish(criteria if front_may_follow else None)
    return _problem(rows, capacity)


def read_dat(lines: Iterable[str]) -> Problem:
    words = _Words(_content(_count_out_of_comment(lines)))
    items, criteria = words.sizes()
    if words.number("the number of constraints") != 1:
        raise InputError("The third number, of constraints, must be 1. For more, use a table with rules.")
    values = [[words.number(f"a value of objective {k + 1}") for _ in range(items)] for k in range(criteria)]
    weights = [words.number("a weight") for _ in range(items)]
    capacity = words.number(_KEYS["w"])
    words.finish()
    return _problem(list(zip(weights, *values, strict=True)), capacity)


def _count_out_of_comment(lines: Iterable[str]) -> Iterator[str]:
    """In vOptLib's set 1B-B the number of items has slipped into its heading, as "# N50"."""
    for line, following in pairwise(chain(lines, [""])):
        slipped = re.fullmatch(r"#\s*N\s*(\d+)", line.strip())
        yield slipped[1] if slipped and following.strip() != slipped[1] else line


def write_instance(problem: Problem, suffix: str) -> str:
    """A problem with a budget and no rules, that maximises every criterion, as .in, .dat, or else .knp."""
    assert problem.budget is not None
    columns = [problem.costs, *(criterion.values for criterion in problem.criteria)]
    rows = [" ".join(map(plain, row)) for row in zip(*columns, strict=True)]
    items, criteria, capacity = len(rows), len(problem.criteria), plain(problem.budget)
    if suffix == ".in":
        lines = [f"{items} {criteria}", capacity, *rows]
    elif suffix == ".dat":
        by_column = (" ".join(map(plain, column)) for column in (*columns[1:], columns[0]))
        lines = [str(items), str(criteria), "1", *by_column, capacity]
    else:
        lines = [f"n {items}", f"l {criteria}", f"w {capacity}", *(f"i {row}" for row in rows)]
    return "\n".join(lines) + "\n"
