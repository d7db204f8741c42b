"""What is looked up in whole columns of text.

The answers are kept by the columns' content, so that an edit recomputes only those of the column that it changed.
"""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from solver.text import names

Texts = tuple[str, ...]


@lru_cache(maxsize=4)
def distinct_names(typed: Texts) -> Texts:
    return names.distinct(typed, "Item")


@lru_cache(maxsize=4)
def tidied(typed: Texts) -> Texts:
    return tuple(" ".join(text.split()) for text in typed)


@lru_cache(maxsize=4)
def rows_by_text(rows: tuple[int, ...], *columns: Texts) -> Mapping[str, Sequence[int]]:
    """The rows that hold each folded text, in the first of the columns that has it."""
    found: dict[str, list[int]] = {}
    for texts in reversed(columns):
        holders: dict[str, list[int]] = {}
        for row, text in zip(rows, texts, strict=True):
            holders.setdefault(names.fold(text), []).append(row)
        found |= holders
    found.pop("", None)
    return found


def listed(text: str) -> list[str]:
    """The groups that a cell lists between commas or semicolons."""
    return [part for part in re.split("[,;，；、،]", text) if part.strip()]


@lru_cache(maxsize=16)
def positions_by_value(texts: Texts, split: bool = False) -> Mapping[str, Sequence[int]]:
    """For each value as it is first written, whatever its letter case and spacing. Blanks are left out."""
    values = [(at, value) for at, text in enumerate(texts) for value in (listed(text) if split else (text,))]
    spelling = names.spellings(value for _, value in values)
    groups: dict[str, list[int]] = {name: [] for name in spelling.values()}
    for position, value in values:
        if (key := names.fold(value)) and groups[spelling[key]][-1:] != [position]:
            groups[spelling[key]].append(position)
    return groups
