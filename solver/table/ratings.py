"""Proposes numbers for the words of a rating."""

import re
from collections.abc import Iterable

from solver.table.columns import Scale
from solver.text.names import fold, spellings
from solver.text.numbers import is_missing

# Each ladder runs from least to most. The words of one rung mean the same.
_LADDERS = [
    [rung.split("|") for rung in ladder.split(" < ")]
    for ladder in (
        "very low|vl|lowest|minimal|negligible < low|l|lo|minor < low medium|medium low"
        " < medium|m|med|mid|moderate|normal|average < medium high|high medium < high|h|hi|major"
        " < very high|vh|highest|severe < critical|extreme|urgent",
        "very poor|very bad < poor|bad|weak < fair|average|adequate|moderate|medium|ok < good|strong"
        " < very good|very strong < excellent|outstanding",
        "very small|xs < small|s < medium|m < large|l < very large|xl",
        "strongly disagree < disagree < neutral < agree < strongly agree",
        "rare < unlikely < possible < likely < very likely|almost certain",
        "won't|won't have < could|could have|nice to have < should|should have < must|must have",
        "sehr niedrig|sehr gering < niedrig|gering < mittel < hoch < sehr hoch",
        "très faible < faible|bas|basse < moyen|moyenne < élevé|élevée|fort|forte|haut|haute < très élevé|très élevée",
        "muy bajo|muy baja < bajo|baja|baixo|baixa|basso|bassa < medio|media|médio|média < alto|alta"
        " < muy alto|muy alta",
        "laag < midden|gemiddeld < hoog",
        "niski|niska < średni|średnia < wysoki|wysoka",
    )
]
_NUMBERED = re.compile(r"(\d{1,2})\s*[-–:.=)(]?\s*[^\W\d]\D*|[^\W\d]\D*\((\d{1,2})\)")
_NOTHING = "none"


def rating_words(texts: Iterable[str]) -> list[str]:
    """The different words of a column, each as it is first written, without stand-ins for a blank."""
    return [word for key, word in spellings(texts).items() if key == _NOTHING or not is_missing(word)]


def proposed_scale(texts: Iterable[str]) -> Scale | None:
    """The highest word first, or None unless the words are those of a known scale or carry their numbers."""
    words = rating_words(texts)
    numbers = (_own_numbers(words) or _ladder_numbers(words)) if len(words) > 1 else None
    if numbers is None:
        return None
    return tuple((word, str(numbers[word])) for word in sorted(words, key=lambda word: -numbers[word]))


def _own_numbers(words: list[str]) -> dict[str, int] | None:
    """For words such as "3 - High" and "High (3)"."""
    numbers = {word: int(match[1] or match[2]) for word in words if (match := _NUMBERED.fullmatch(word))}
    return numbers if len(set(numbers.values())) == len(words) <= 11 else None


def _ladder_numbers(words: list[str]) -> dict[str, int] | None:
    """Counts from 1 over the rungs in use. "None" is 0."""
    keys = {word: fold(re.sub(r"[-/_]", " ", word)) for word in words if fold(word) != _NOTHING}
    for ladder in _LADDERS:
        rungs = {word: at for at, rung in enumerate(ladder) for word in rung}
        if all(key in rungs for key in keys.values()):
            used = sorted({rungs[key] for key in keys.values()})
            return {word: used.index(rungs[keys[word]]) + 1 if word in keys else 0 for word in words}
    return None
