"""What in a table's words would mislead the answer: repeated rows, mixed currencies, and groups that are misread."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from solver.importing import words
from solver.importing.notices import Notice, rows_named
from solver.table.columns import quoted
from solver.table.indexes import listed
from solver.table.rules import GroupLimits, Options, TogetherPer
from solver.table.rules.limits import AnyLimit
from solver.table.table import Row, Table
from solver.text.names import counted, fold, listing, spellings
from solver.text.numbers import currency_of, is_number
from solver.text.shell import command_line

_SAME_CURRENCY = {"usd": "$", "us$": "$", "dollar": "$", "eur": "€", "euro": "€", "gbp": "£", "pound": "£", "fr": "chf"}
_CURRENCY = re.compile(r"\b(currency|ccy|curr|währung|devise|moneda|moeda|valuta|waluta|měna)\b")


def currency_key(text: str) -> str:
    """The same for $ and USD."""
    sign = currency_of(text).casefold().rstrip(".")
    return _SAME_CURRENCY.get(sign.removesuffix("s"), sign)


def repeated_rows(table: Table) -> Iterator[Notice]:
    """Rows with one name that differ in nothing but a running number or their sheet."""
    if table.name_column is None or len(set(map(fold, table.texts(table.name_column)))) == len(table.rows):
        return
    compared = [
        at
        for at, column in enumerate(table.columns)
        if column.id in (table.name_column, *table.number_columns)
        or not (column.id == table.id_column or column.name == "Sheet" or _is_numbering(table.texts(column.id)))
    ]
    alike: dict[tuple[str, ...], list[Row]] = {}
    for row in table.active_rows:
        if row.line and row.cells[table.column_at[table.name_column]].strip():
            alike.setdefault(tuple(fold(row.cells[at]) for at in compared), []).append(row)
    if repeats := [rows for rows in alike.values() if len(rows) > 1]:
        name = table.column_at[table.name_column]
        sets = [f"{listing([str(row.line) for row in rows], most=4)} ({rows[0].cells[name][:60]})" for rows in repeats]
        line = repeats[0][1].line
        yield Notice(
            f"Rows {'; '.join(sets[:8])}{f'; and {len(sets) - 8:,} more sets' * (len(sets) > 8)} are repeats, "
            "so a project may be funded twice.",
            f"If it is listed twice, add --skip-row {line:d}.",
            "Untick what is listed twice.",
            warning=True,
            line=line,
        )


def _is_numbering(texts: list[str]) -> bool:
    return all(map(str.isdecimal, texts)) and len(set(texts)) == len(texts)


def mixed_currencies(table: Table) -> Iterator[Notice]:
    """Where the currency has a column of its own."""
    if table.cost_column is None or currency_of(table.column(table.cost_column).name):
        return
    used = {table.name_column, *table.number_columns}
    for at, column in enumerate(table.columns):
        if column.id in used or any(is_number(row.cells[at]) for row in table.active_rows[:10]):
            continue
        texts = Counter(filter(None, (row.cells[at].strip() for row in table.active_rows)))
        if not 1 < len(texts) < 40 or any(map(is_number, texts)):
            continue
        known = sum(count for text, count in texts.items() if currency_of(text) == text)
        codes = all(currency_of(text) == text or re.fullmatch("[A-Z]{3}", text) for text in texts)
        if not (
            _CURRENCY.search(words.words_of(column.name))
            or known > 0.8 * texts.total()
            or (codes and known > texts.total() / 3)
        ):
            continue
        keys = {text: currency_key(text) if currency_of(text) == text else fold(text) for text in texts}
        usual = texts.most_common(1)[0][0]
        others = [row for row in table.active_rows if keys.get(row.cells[at].strip(), keys[usual]) != keys[usual]]
        if others:
            where = rows_named({row.line or 0: f"{table.label(row.id)}: {row.cells[at]}" for row in others}, most=4)
            yield Notice(
                f'Going by "{column.name}", the cost is in another currency than {usual} in {where}, and its number '
                "is used without converting it.",
                "Keep one currency with --where, or convert with --combine.",
                "Keep the rows of one currency, or add a column that converts them.",
                warning=True,
                line=others[0].line,
            )


def group_warnings(table: Table, limited: Iterable[int] = ()) -> Iterator[Notice]:
    """For the columns that rules take groups from, and any others that are to be `limited`."""
    limits = [rule.group for rule in table.active_rules if isinstance(rule, AnyLimit) and rule.group is not None]
    others = [rule.column for rule in table.active_rules if isinstance(rule, Options | TogetherPer)]
    for column in dict.fromkeys([*limited, *limits, *others]):
        title, texts = table.column(column).name, [row.cells[table.column_at[column]] for row in table.active_rows]
        if is_written_once(texts):
            yield fill_down_warning(title, f"({texts.count(''):,} of {len(texts):,}) escape its rules")
        elif column in limits and "" in texts and not any(isinstance(rule, GroupLimits) for rule in table.rules):
            yield Notice(f'With a blank "{title}", {counted(texts.count(""), "project")} will count towards no group.')
        known = spellings(texts)
        for text in known.values():
            if len(parts := re.split(r"[/&+|]| and ", text)) > 1 and all(fold(part) in known for part in parts):
                yield Notice(
                    f'In "{title}", {quoted(text)} is taken as one group. To list several, part them by commas.',
                    warning=True,
                )
                break
        if not table.column(column).split and (cells := several_groups(texts)):
            yield Notice(
                f'In "{title}", {quoted(cells[0])} is taken as one group, but it seems to list several '
                f"({counted(len(cells), 'project')}).",
                f"To share such a project's amounts among them, add --split {command_line([title])}.",
                'To share such a project among them, tick "Cells list several groups" in the column\'s menu.',
                warning=True,
            )


def several_groups(texts: list[str]) -> list[str]:
    """The cells that list several groups, where any of those also stands alone or in other company."""
    parts = {text: set(spellings(listed(text))) for text in set(texts)}
    companies = Counter(part for each in set(map(frozenset, parts.values())) for part in each)
    lists = {text for text, each in parts.items() if len(each) > 1}
    shared = {text for text in lists if any(companies[part] > 1 for part in parts[text])}
    # In "Leeds, UK" and "York, UK" the part that they share never stands alone.
    alone = {part for each in parts.values() if len(each) == 1 for part in each}
    plain = any(parts[text] & alone or all(companies[part] > 1 for part in parts[text]) for text in shared)
    return [text for text in texts if text in lists] if plain else []


def is_written_once(texts: Sequence[str]) -> bool:
    """Whether it starts with a value, and most values stand once, above a run of blanks."""
    values = [fold(text) for text in texts if text]
    runs = sum(blank for blank, _ in groupby(not text for text in texts))
    return bool(texts and texts[0]) and 3 * runs >= len(values) and runs > 0 and 2 * len(set(values)) > len(values)


def fill_down_warning(title: str, outcome: str) -> Notice:
    return Notice(
        f'"{title}" seems to be written once for each group, and the rows where it is blank {outcome}.',
        f"To give them the value above, add --fill-down {command_line([title])}.",
        "To give them the value above, fill it down when the table is imported or reloaded.",
        warning=True,
    )
