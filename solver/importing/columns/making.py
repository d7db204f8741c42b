"""Turns the cells of the grid into the columns of a table, each with its decimal mark and unit."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from solver.importing import notation, words
from solver.importing.formats.grid import ACCOUNTING_ZERO
from solver.importing.notices import Notice
from solver.table.columns import Column
from solver.table.origin import Plan
from solver.text.amounts import magnitude_of
from solver.text.decimals import plain
from solver.text.names import fold, listing
from solver.text.numbers import Mark, any_reading, currency_of, is_ambiguous, is_number
from solver.text.units import Unit


@dataclass
class Draft:
    """A column on its way from the grid."""

    title: str
    texts: Sequence[str]
    formats: Sequence[str] = ()  # for each cell its number format, if a workbook stores it as a number
    unit_words: str = ""  # from a row of units
    unit: Unit = field(default_factory=Unit)
    numeric: bool = False

    @property
    def typed(self) -> Sequence[str]:
        """The cells whose decimal mark the file does not state."""
        if not any(self.formats):
            return self.texts
        return [text for text, code in zip(self.texts, self.formats, strict=True) if not code]


def finish_columns(
    drafts: list[Draft], plan: Plan, delimiter: str | None, notices: list[Notice]
) -> tuple[list[Column], Mark]:
    """The columns, and the file's usual mark. The drafts' texts become the cells."""
    zeroed = [draft.title for draft in drafts if _prepare(draft)]
    for draft in (draft for draft in drafts if draft.numeric and any(draft.formats)):
        _undo_scaling(draft, notices)
    if zeroed:
        where = listing([f'"{title}"' for title in zeroed], most=3)
        notices.append(Notice(f"A lone dash in {where} is read as 0, which is how an accounting format shows it."))
    own = [notation.own_mark(draft.typed) if draft.numeric else None for draft in drafts]
    shown = {mark for mark, draft in zip(own, drafts, strict=True) if mark and _speaks_for_file(draft)}
    usual: Mark = plan.decimal or ("comma" if shown == {"comma"} else "point")
    given = {fold(each.header): each.mark for each in plan.marks}
    columns = []
    for position, (draft, mark) in enumerate(zip(drafts, own, strict=True)):
        mark = (
            given.get(fold(draft.title)) or plan.decimal or mark or _open_mark(draft, shown, usual, delimiter, notices)
        )
        if mark != "point" and any(draft.formats):
            pairs = zip(draft.texts, draft.formats, strict=True)
            draft.texts = [_as_typed(text, mark) if code else text for text, code in pairs]
        columns.append(Column(position, draft.title, mark, draft.unit))
    return columns, usual


def _prepare(draft: Draft) -> bool:
    """Finds the unit. Returns whether there were accounting zeros."""
    title = words.words_of(draft.title)
    if not words.NAME.search(title) and not words.ID.search(title) and not words.SUBJECT.fullmatch(title):
        is_money = bool(words.COST.search(title) or words.MONEY.search(title))
        draft.texts, draft.unit = notation.without_measure(draft.texts, is_money)
    draft.numeric = notation.is_numeric(draft.texts)
    if draft.numeric:
        codes = Counter(filter(None, draft.formats))
        stored = next(filter(None, (notation.unit_of_format(code) for code, _ in codes.most_common())), Unit())
        if len({currency_of(unit.prefix + unit.suffix) for unit in map(notation.unit_of_format, codes)} - {""}) > 1:
            stored = Unit()
            draft.texts = [_with_currency(*cell) for cell in zip(draft.texts, draft.formats, strict=True)]
        stated = notation.unit_of_words(draft.unit_words) or notation.unit_of_header(draft.title)
        draft.unit = draft.unit or (stated if stated.prefix and not stored.percent else stored or stated)
    if ACCOUNTING_ZERO not in draft.texts:
        return False
    draft.texts = [("0" if draft.numeric else "-") if text == ACCOUNTING_ZERO else text for text in draft.texts]
    return draft.numeric


def _undo_scaling(draft: Draft, notices: list[Notice]) -> None:
    """A format that shows 1,200,000 as 1,200 under "£000" has applied the unit already."""
    scales = Counter(map(notation.scale_of_format, filter(None, draft.formats)))
    scale, stated = max(scales), magnitude_of(draft.unit)
    if not scale:
        return
    if stated:
        # Each cell means what it shows, so one without that format is in thousands.
        shifts = (scale - notation.scale_of_format(code) for code in draft.formats)
        cells = list(zip(draft.texts, draft.formats, shifts, strict=True))
        draft.texts = [_shifted(text, shift, bool(code)) for text, code, shift in cells]
        currency = currency_of(f"{draft.unit.prefix} {draft.unit.suffix}")
        draft.unit = Unit(currency, {3: "k", 6: "M"}.get(stated - scale, ""))
    text = f'Column "{draft.title}": the sheet shows its numbers divided by {10**scale:,}. They are read in full.'
    notices.append(Notice(text, warning=0 < stated < scale))


def _shifted(text: str, shift: int, stored: bool) -> str:
    number = any_reading(text) if shift and (stored or not text[-1:].isalpha()) else None
    return text if number is None else plain(number.scaleb(shift))


def _with_currency(text: str, code: str) -> str:
    """Where a column mixes currencies, each cell shows its own."""
    unit = notation.unit_of_format(code)
    return f"{text} {currency_of(unit.prefix + unit.suffix)}".strip()


def _speaks_for_file(draft: Draft) -> bool:
    """Ids, lists of them, dates and coordinates are written alike in any country."""
    lists_ids = words.PREREQUISITE.search(words.words_of(draft.title))
    return not (lists_ids or _is_coordinate(draft) or notation.is_label(draft.title, draft.texts))


def _is_coordinate(draft: Draft) -> bool:
    title = words.words_of(draft.title)
    return title in ("x", "y") or words.LABELS["a coordinate"].search(title) is not None


def _open_mark(
    draft: Draft, shown: set[Mark], usual: Mark, delimiter: str | None, notices: list[Notice]
) -> Mark | None:
    """For a column that proves no mark: the other columns', or None where that could mislead."""
    doubtful = notation.first_doubtful(draft.typed)
    if doubtful is None:
        return usual
    if "." in doubtful and _is_coordinate(draft):
        return "point"
    if "," in doubtful and doubtful.startswith(("$", "£", "¥")) and currency_of(doubtful) and "comma" not in shown:
        return "point"
    # Semicolons go with a decimal comma, so a point in another column does not settle 1.200.
    if delimiter == ";" and usual == "point" and "." in doubtful:
        return None
    if len(shown) > 1 or (not shown and delimiter != ",") or notation.looks_grouped(draft.typed, usual):
        return None
    if not shown and draft.numeric:
        notices.append(
            Notice(
                f'Column "{draft.title}": read "{doubtful}" with a decimal point, as is usual between commas.',
                "If that is wrong, set the decimal mark (--decimal comma).",
                "If that is wrong, change it under How it is read.",
            )
        )
    return usual


def _as_typed(text: str, mark: Mark | None) -> str:
    """A stored number, written as the column's typed ones are."""
    if mark == "comma":
        return text.replace(".", ",") if is_number(text) else text
    # A further zero keeps a stored 1.234 beyond doubt in a column whose typed numbers are not.
    return f"{text.removesuffix('%')}0{'%' * text.endswith('%')}" if is_ambiguous(text) else text
