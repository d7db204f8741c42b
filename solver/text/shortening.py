"""Shortens names so that they can still be told apart.

A name is split into phrases at each word where it parts from another name. The phrases then lose words from their
ends, so "Energy retrofit of Old Town library" may become "Energy… Old Town…" beside "Energy… Riverside…".
"""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate

Tree = dict[str, "Tree"]  # the words that may come next; "" ends a name

_MOST_WORDS = 60
_FEWEST_LETTERS = 4
_WORD = re.compile(r"(?:[-–—&/] )?\S+")  # a dash belongs to the word after it


class Shortener:
    def __init__(self, names: Iterable[str]) -> None:
        self._tree: Tree = {}
        for name in names:
            branch = self._tree
            for word in (*_id_and_words(name)[1], ""):
                branch = branch.setdefault(word, {})

    def shorten(self, name: str, room: float, width: Callable[[str], float] = len) -> str:
        """As much of the name as fits the room, which is in letters unless `width` measures otherwise."""
        if width(name) <= room:
            return name
        code, words = _id_and_words(name)
        phrases = self._phrases(words)
        kept = [len(phrase) for phrase in phrases]
        while width(text := _joined(code, phrases, kept)) > room:
            sizes = [len(" ".join(phrase[:count])) * (count > 1) for phrase, count in zip(phrases, kept, strict=True)]
            if any(sizes):
                kept[sizes.index(max(sizes))] -= 1
            elif sum(kept) > 1:
                # With an id to tell names apart, their beginnings say most. Without one, their last difference does.
                present = [at for at, count in enumerate(kept) if count]
                kept[present[-1 if code else 0]] = 0
            else:
                return _cut(text, room, width, keep_end=not code)
        return _refilled(code, phrases, kept, lambda text: width(text) <= room)

    def _phrases(self, words: tuple[str, ...]) -> list[list[str]]:
        phrases: list[list[str]] = []
        branch = self._tree
        for word in words:
            if not phrases or len(branch) > 1:
                phrases.append([])
            phrases[-1].append(word)
            branch = branch.get(word, {})
        return phrases


def _id_and_words(name: str) -> tuple[str, tuple[str, ...]]:
    """A first word that holds a digit is taken for an id, and is always kept."""
    words = _WORD.findall(name)[:_MOST_WORDS]
    if len(words) > 1 and any(map(str.isdigit, words[0])):
        return words[0], tuple(words[1:])
    return "", tuple(words)


def _joined(code: str, phrases: list[list[str]], kept: list[int]) -> str:
    text = code
    for phrase, count in zip(phrases, kept, strict=True):
        if count:
            text = f"{text} {' '.join(phrase[:count])}".lstrip()
        if count < len(phrase) and not text.endswith("…"):
            text += "…"
    return text


def _refilled(code: str, phrases: list[list[str]], kept: list[int], fits: Callable[[str], bool]) -> str:
    """Dropping a long word may leave room for shorter ones, or for the beginning of a phrase that went."""
    for at, phrase in enumerate(phrases):
        while kept[at] < len(phrase) and fits(_joined(code, phrases, [*kept[:at], kept[at] + 1, *kept[at + 1 :]])):
            kept[at] += 1
        if not kept[at]:
            for letters in range(min(len(phrase[0]) - 1, 30), _FEWEST_LETTERS - 1, -1):
                begun = [*phrases[:at], [phrase[0][:letters], ""], *phrases[at + 1 :]]
                if fits(text := _joined(code, begun, [*kept[:at], 1, *kept[at + 1 :]])):
                    return text
    return _joined(code, phrases, kept)


def _cut(text: str, room: float, width: Callable[[str], float], keep_end: bool) -> str:
    """Drop letters. The end of one long word, such as a code, is often what tells it apart."""

    def with_letters(count: int) -> str:
        tail = count // 2 if keep_end and not text.endswith("…") else 0
        return f"{text[: count - tail].rstrip(' …')}…{text[len(text) - tail :]}"

    counts = range(min(len(text) - 1, 400), 0, -1)
    return next((cut for count in counts if width(cut := with_letters(count)) <= room), "…")


def project_listing(labels: Sequence[str], letters: int = 160) -> str:
    """As many as fit, and a count of the rest. Semicolons part them, since names are full of commas and ands."""
    room = max(1, sum(used <= letters for used in accumulate(len(label) + 2 for label in labels)))
    return "; ".join(labels if len(labels) <= room + 1 else [*labels[:room], f"and {len(labels) - room:,} more"])
