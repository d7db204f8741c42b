"""Matching the names of projects and columns as people type them."""

import difflib
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from solver.errors import InputError


@lru_cache(maxsize=1 << 16)
def fold(name: str) -> str:
    """The form in which names are compared: letter case and spacing do not count."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def spellings(texts: Iterable[str]) -> dict[str, str]:
    """Each different text that is not blank, by its folded form, as it is first written."""
    found: dict[str, str] = {}
    for text in dict.fromkeys(texts):
        if key := fold(text):
            found.setdefault(key, " ".join(text.split()))
    return found


def find(name: str, names: Sequence[str], kind: str) -> int:
    """The position of a name, or an error that suggests the nearest ones."""
    folded = [fold(other) for other in names]
    wanted = fold(name)
    if wanted in folded:
        return folded.index(wanted)
    near = [other for other in folded if other.startswith(wanted)][:5]
    near = near or difflib.get_close_matches(wanted, folded, n=3)
    if near:
        cure = "Did you mean " + " or ".join(f'"{names[folded.index(other)]}"' for other in near) + "?"
    else:
        cure = "Use one of: " + listing([f'"{other}"' for other in names], most=20) + "."
    raise InputError(f'There is no {kind} named "{name}". {cure}')


def distinct(names: Sequence[str], kind: str) -> tuple[str, ...]:
    """Fill in missing names ("Project 3") and number repeated ones ("Park (1)", "Park (2)")."""
    filled = [" ".join(name.split()) or f"{kind} {position}" for position, name in enumerate(names, 1)]
    counts = Counter(map(fold, filled))
    last: Counter[str] = Counter()
    result = []
    for name in filled:
        key = fold(name)
        if counts[key] > 1:
            last[key] += 1
            while fold(f"{name} ({last[key]})") in counts:
                last[key] += 1
            name = f"{name} ({last[key]})"
        result.append(name)
    return tuple(result)


def isolated(name: str) -> str:
    """Keep a right-to-left name from reordering the numbers beside it."""
    backwards = not name.isascii() and any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in name)
    return f"\u200e\u2068{name}\u2069\u200e" if backwards else name


def listing(words: Sequence[str], most: int | None = None, last: str = "and") -> str:
    """Join as "a, b and c", cut short after `most` words."""
    if most is not None and len(words) > most:
        words = [*words[:most], f"{len(words) - most:,} more"]
    return f" {last} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"
