"""Recognises rows that sum up other rows, which must never become projects."""

import re

import numpy as np

from solver.project.cells import MARKS, any_reading, is_missing, is_number

_WORDS = (
    r"(?:grand[- ]?|sub[- ]?)?totals?|sums?|summe|gesamt\w*|insgesamt|totaal|total[et]|totaux|somme|suma|summa"
    r"|soma|yhteensä|razem|celkem|összesen|toplam|итого|всего|合計|合计|总计|總計|小計|합계|[σ∑]"
)
_MENTION = re.compile(rf"\b(?:{_WORDS})\b", re.IGNORECASE)
_LABEL = re.compile(
    rf"\W*(?:{_WORDS})(?: (?:of )?(?:all|costs?|amount|budget|général|(?:all )?projects))?(?: ?\(.*\))?\W*",
    re.IGNORECASE,
)
_SUMMARY = re.compile(r"\W*(?:average|avg|mean|median|min|max|minimum|maximum|count|budget)\W*", re.IGNORECASE)


def mentions_total(text: str) -> bool:
    return _MENTION.search(text.replace("_", " ")) is not None


def total_rows(rows: list[list[str]]) -> set[int]:
    """The positions of totals, subtotals and closing summaries among equally long rows."""
    labels = [[cell for cell in row if not is_missing(cell) and not is_number(cell)] for row in rows]
    named = sum(map(bool, labels)) > len(rows) / 2
    found: set[int] = set()
    end = len(rows)
    while end > 1 and labels[end - 1] and _is_closing(labels[end - 1]):
        end -= 1
        found.add(end)

    # The decimal marks are not decided yet, so the sums are tried under both.
    numbers = np.array([[[_float(cell, mark) for cell in row] for row in rows] for mark in MARKS])
    amounts = np.nan_to_num(numbers)
    everything = amounts[:, :end].sum(axis=1)
    above, since = np.zeros_like(everything), np.zeros_like(everything)
    count = 0
    for position in range(end):
        own, words = numbers[:, position], labels[position]
        sums = (above, since, everything - amounts[:, position])
        if any(mentions_total(word) for word in words[:2]):
            is_total = words[0].lower().startswith("subtotal") or any(_agreeing(own, s, 0.002) > 0.5 for s in sums)
        elif not words and (named or not rows[position][0]) and count > 1:
            is_total = any(_agreeing(own, s, 1e-9) > 0.5 for s in sums[:2])
        else:
            # Any other label might be a project's name, so only an unlikely coincidence counts.
            unlikely = position == end - 1 and count > 3 and int((np.abs(amounts[0, position]) > 20).sum()) > 1
            is_total = unlikely and _agreeing(own, above, 1e-9) == 1
        if is_total:
            found.add(position)
            since[:] = 0
        else:
            above += amounts[:, position]
            since += amounts[:, position]
            count += 1
    return found


def _is_closing(labels: list[str]) -> bool:
    return bool(_LABEL.fullmatch(labels[0]) or (len(labels) == 1 and _SUMMARY.fullmatch(labels[0])))


def _float(cell: str, mark: str) -> float:
    value = any_reading(cell, "comma" if mark == "comma" else "point")
    return np.nan if value is None else float(value)


def _agreeing(own: np.ndarray, sums: np.ndarray, tolerance: float) -> float:
    """The share of a row's numbers, other than zeros, that equal the sums."""
    present = np.nan_to_num(own[0]) != 0
    equal = (np.abs(own - sums) <= tolerance * np.abs(sums)).any(axis=0)
    return float(equal[present].mean()) if present.any() else 0.0
