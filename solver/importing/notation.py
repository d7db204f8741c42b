"""How a column writes its numbers: its decimal mark and its unit."""

import re
import statistics
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import islice, pairwise

import numpy as np

from solver.importing import words
from solver.importing.formats.books.sheet import UNCALCULATED
from solver.importing.formats.grid import ACCOUNTING_ZERO
from solver.text.decimals import plain
from solver.text.numbers import Mark, any_reading, currency_of, evidence, is_ambiguous, is_missing, is_number, readings
from solver.text.units import Unit

_SAMPLE = 200
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")
_MEASURED = re.compile(r"([-+−]?\d[\d.,'\u00a0 ]*?) ?([^\W\d][^\d,]{0,11}[23]?e?|°C?)")
_CODED = re.compile(r"([A-Z]{3}|[A-Z]{1,2}Sh) \d[\d.,' ]*")  # a currency that is not known by name
_COMMON_MEASURES = re.compile(
    r"[kc]?m[²2]?|ha|t|kg|h|hrs?|(hour|day|week|month|year|point|pt|job|tonne|mile|acre)s?|[kmg]wh?|fte", re.IGNORECASE
)
# A cell with a mark, other than the common kind that could have either.
_TELLING = re.compile(r"^(?!-?[1-9]\d{0,2}[.,]\d{3}$).*[.,].*$", re.MULTILINE)
_ALL_PLAIN = re.compile(r"(?:(?:-?[0-9]{1,15}(?:\.(?:[0-9]{1,2}|[0-9]{4,15}))?)?\0)*+")
_SCALED_DOLLAR = re.compile(r"^\$([km])$|^([km])\$$", re.IGNORECASE)
_OUTLINE = re.compile(r"\d{1,3}(\.\d{1,2})*\.?")
_MONTH = re.compile(r"(0?[1-9]|1[0-2])\.(19|20)\d\d|(19|20)\d\d\.(0[1-9]|1[0-2])|[0-3]\d\.[01]\d\.")
_FORMAT_LITERAL = re.compile(r'\[\$([^\]-]*)[^\]]*\]|"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|([0#?]+)|(.)')


def is_formula(text: str) -> bool:
    return text == UNCALCULATED or re.match(r"=.*(\b\$?[A-Z]{1,3}\$?\d|[A-Z]\()", text) is not None


def looks_numeric(text: str) -> bool:
    if is_number(text) or text == ACCOUNTING_ZERO:
        return True
    if not text[0].isdigit():
        return is_formula(text)
    measured = _MEASURED.fullmatch(text)
    return bool(_CLOCK.fullmatch(text) or (measured and _COMMON_MEASURES.fullmatch(measured[2])))


def sample_of(texts: Sequence[str], most: int = _SAMPLE) -> list[str]:
    """Cells from all over a column, without blanks and their stand-ins."""
    filled = list(filter(None, texts))
    return [text for text in filled[:: len(filled) // most + 1] if text == ACCOUNTING_ZERO or not is_missing(text)]


def is_numeric(texts: Sequence[str]) -> bool:
    sample = sample_of(texts, 40)
    return sum(map(looks_numeric, sample)) > len(sample) / 2


def is_outline(texts: Sequence[str]) -> bool:
    """Whether the cells count their rows in levels, as 1, 1.1, 1.2 and 2 do."""
    filled = list(islice(filter(None, texts), _SAMPLE))
    if len(filled) < 3 or not all(map(_OUTLINE.fullmatch, filled)):
        return False
    paths = [[int(part) for part in text.rstrip(".").split(".")] for text in filled]
    spans_levels = len({len(path) for path in paths}) > 1 or len({path[0] for path in paths}) > 1
    return max(map(len, paths)) > 1 and spans_levels and all(_follows(*pair) for pair in pairwise(paths))


def _follows(earlier: list[int], later: list[int]) -> bool:
    """Whether one level counts on by one, and those below it start afresh."""
    for level, (old, new) in enumerate(zip([*earlier, 0], later, strict=False)):
        if old != new:
            return new == old + 1 and set(later[level + 1 :]) <= {0, 1}
    return False


def is_months(texts: Sequence[str]) -> bool:
    """Whether the cells are dates that could pass for numbers, such as 03.2027."""
    sample = sample_of(texts, 40)
    return bool(sample) and all(map(_MONTH.fullmatch, sample))


def is_years(title: str, texts: Sequence[str]) -> bool:
    """Whether the cells are years, even under a title such as "Budget year"."""
    sample = sample_of(texts, 40)
    named = re.search(r"\b(year|fy|yr)\b|jahr", words.words_of(title))
    return bool(sample and (named or len(sample) > 9)) and all(re.fullmatch(r"(19[5-9]|20[0-5])\d", t) for t in sample)


def is_label(title: str, texts: Sequence[str]) -> bool:
    """Whether a column's numbers are ids, dates, coordinates or the like, and so no amounts."""
    if is_years(title, texts):
        return True
    header = words.words_of(title)
    named = [what for what, pattern in words.LABELS.items() if pattern.search(header)]
    if "a code" not in named and (words.COST.search(header) or words.MONEY.search(header)):  # as in "Cost to date"
        return False
    return bool(named) or is_outline(texts) or is_months(texts)


def without_measure(texts: Sequence[str], is_money: bool) -> tuple[Sequence[str], Unit]:
    """Takes off a unit that all cells share, as in "12 km", and turns 9:36 into hours."""
    sample = [text for text in sample_of(texts, 40) if not is_number(text)]
    if sample and all(map(_CLOCK.fullmatch, sample)):
        return [_hours(text) for text in texts], Unit(suffix="h")
    codes = {match and match[1] for match in map(_CODED.fullmatch, sample)}
    if is_money and len(codes) == 1 and (code := codes.pop()):
        return [text.removeprefix(code).strip() if _CODED.fullmatch(text) else text for text in texts], Unit(
            prefix=code
        )
    if not sample or not all(map(_MEASURED.fullmatch, sample)):
        return texts, Unit()
    matches = [_MEASURED.fullmatch(text) for text in texts]
    measures = Counter(match[2] for match in matches if match and not is_number(match[0]))
    usual = measures.most_common(1)[0][0]
    if is_money and usual == "m":
        return [
            f"{match[1]}M" if match and match[2] == usual else text for match, text in zip(matches, texts, strict=True)
        ], Unit()
    # One odd cell, such as "5 approx", makes no unit.
    shared = measures.total() > len(sample_of(texts, len(texts))) / 2
    if not shared or len({measure.casefold().removesuffix("s") for measure in measures}) > 1:
        return texts, Unit()
    bare = [match[1] if match and match[2] in measures else text for match, text in zip(matches, texts, strict=True)]
    return bare, Unit(suffix=usual)


def _hours(text: str) -> str:
    if (match := _CLOCK.fullmatch(text)) is None:
        return text
    seconds = 3600 * int(match[1]) + 60 * int(match[2]) + int(match[3] or 0)
    hours = plain(round(Decimal(seconds) / 3600, 9))
    return f"{hours}0" if is_ambiguous(hours) else hours


def amounts_of(texts: Sequence[str]) -> np.ndarray:
    """NaN where there is no number. An open decimal mark is read as thousands: sums hold under either or neither."""
    if _ALL_PLAIN.fullmatch("\0".join(texts) + "\0"):
        return np.array([float(text or "nan") for text in texts])
    mark = own_mark(texts)
    known = {text: _amount(text, mark) for text in set(texts)}
    return np.array([known[text] for text in texts])


def _amount(text: str, mark: Mark | None) -> float:
    point, comma = readings(text)
    if point is None or comma is None:
        return np.nan if point is comma else float(point or comma or 0)
    return float(max(point, comma, key=abs) if mark is None else point if mark == "point" else comma)


def own_mark(typed: Sequence[str]) -> Mark | None:
    """The decimal mark that a column's own cells prove."""
    whole = "\n".join(typed)
    if "." not in whole and "," not in whole:
        return None
    votes = evidence(match[0] for match in islice(_TELLING.finditer(whole), _SAMPLE))
    return next((mark for mark, _ in votes.most_common(1)), None)


def first_doubtful(typed: Sequence[str]) -> str | None:
    return next((text for text in typed if ("." in text or "," in text) and is_ambiguous(text)), None)


def looks_grouped(typed: Sequence[str], mark: Mark) -> bool:
    """Whether `mark` is more likely to separate thousands here, as in a column of 1.200 and 560."""
    sign = "." if mark == "point" else ","
    numbers = [(text, abs(value)) for text in sample_of(typed) if (value := any_reading(text, mark))]
    marked = [(text, value) for text, value in numbers if sign in text]
    bare = [value for text, value in numbers if sign not in text]
    if not marked or not bare:
        return False
    # No number format writes both 1.200 and 560 for amounts of one kind.
    padded = any(re.search(r"[.,]\d\d0", text) for text, _ in marked)
    return padded or statistics.median(bare) > 20 * statistics.median(value for _, value in marked)


@lru_cache(maxsize=256)
def unit_of_format(code: str) -> Unit:
    """The currency, percent sign or measure that a workbook's number format shows."""
    sides = ["", ""]
    side = 0
    for currency, quoted, escaped, digits, other in _FORMAT_LITERAL.findall(code.split(";")[0]):
        if other == "%":
            return Unit(suffix="%")
        if digits:
            side = 1
        sides[side] += currency + quoted + escaped + currency_of(other)
    prefix, suffix = (text.strip(" \u00a0()+-") for text in sides)
    return Unit(currency_of(prefix), currency_of(suffix)) if scale_of_format(code) else Unit(prefix, suffix)


@lru_cache(maxsize=256)
def scale_of_format(code: str) -> int:
    """The power of ten by which a format divides a number for show: 3 for each comma after its digits."""
    symbols = "".join(digits + other for _, _, _, digits, other in _FORMAT_LITERAL.findall(code.split(";")[0]))
    return 3 * sum(map(len, re.findall(r"(?<=[0#?]),+(?![0#?,])", symbols)))


def unit_of_words(text: str) -> Unit:
    """The unit that a row of units gives, or that a header ends with in brackets."""
    text = _SCALED_DOLLAR.sub(r"$ \1\2", text.strip("()[] "))
    currency = currency_of(text)
    rest = text.replace(currency, "", 1).strip(" '’") if currency else text
    scale = {"000": "k", "000s": "k", "k": "k", "thousands": "k", "m": "M", "millions": "M", "": ""}.get(
        rest.casefold()
    )
    if currency and scale is not None:
        return Unit(currency, scale)
    # A percentage under such a title is written as 15, which the unit "%" would show as 1,500%.
    plain_measure = re.fullmatch(r"[^\W\d][\w/²³₂ .]{0,11}", text) and not is_missing(text)
    return Unit(suffix=text) if plain_measure else Unit()


def unit_of_header(header: str) -> Unit:
    bracketed = re.search(r"[(\[]([^()\[\]]+)[)\]]$", header)
    if bracketed and ("$" in bracketed[1] or currency_of(bracketed[1]) or _COMMON_MEASURES.fullmatch(bracketed[1])):
        return unit_of_words(bracketed[1])
    return Unit()
