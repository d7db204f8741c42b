"""Pabulib .pb files: participatory budgets, whose votes become the criteria."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from decimal import Decimal

from solver.errors import InputError
from solver.importing.formats.ballots import Record, Tally, parts_of
from solver.importing.formats.delimited import records
from solver.importing.formats.source import Source, too_many_columns, too_many_rows
from solver.importing.notices import Notice
from solver.session.decision import Decision
from solver.sizes import MAX_COLUMNS, MAX_CRITERIA, MAX_ITEMS
from solver.table import edits, rules
from solver.table.table import Column, CriterionSpec, Row, Table
from solver.text import names
from solver.text.decimals import plain
from solver.text.numbers import any_reading, is_missing
from solver.text.units import Unit

_COST = 1
_BUDGETED = {"category": "categories", "neighborhood": "neighborhoods"}
_UNAPPLIED = (
    "min_project_cost",
    "max_project_cost",
    "leftover_budget",
    "min_length_per_category",
    "max_length_per_category",
    "min_sum_cost_per_category",
    "max_sum_cost_per_category",
)


def read_pabulib(lines: Callable[[], Iterable[str]], votes_by: str | None) -> Source:
    meta: Record = {}
    projects: dict[str, tuple[int, Record]] = {}
    tally = Tally(None if votes_by is None else names.fold(votes_by), meta, projects)
    for section, line, record in _sections(lines):
        if section == "META":
            meta[names.fold(record.get("key", ""))] = record.get("value", "")
        elif section == "VOTES":
            tally.add(line, record)
        elif "project_id" not in record or "cost" not in record:
            raise InputError(f"Line {line}: PROJECTS needs the columns project_id and cost.")
        elif projects.setdefault(record["project_id"], (line, record))[0] != line:
            raise InputError(f'Line {line}: project_id "{record["project_id"]}" is repeated. Make it unique.')
        if len(projects) > MAX_ITEMS:
            raise too_many_rows()
    if not projects:
        raise InputError("There are no projects. A Pabulib file has the sections META, PROJECTS and VOTES.")

    by_category = any(parts_of(record.get("category", "")) for _, record in projects.values())
    groupings = [*tally.fields, *(["category"] if by_category and "category" not in tally.fields else [])]
    if votes_by is not None and not groupings:
        raise InputError("This file has no voter details and no categories. Count the votes in total.")
    if votes_by is not None:
        names.find(votes_by, groupings, "voter field")
    scores = tally.scores()
    if not 1 <= len(scores) <= MAX_CRITERIA:
        raise InputError(f'"{votes_by}" makes {len(scores)} groups. Choose a field with 1 to {MAX_CRITERIA}.')
    notices = [*map(Notice, tally.remarks()), *_not_applied(meta)]
    table = _with_threshold(_table(projects, scores, meta), meta, tally.totals(), notices)
    for field in _BUDGETED:
        table = _with_budgets(table, meta, field, [record for _, record in projects.values()], notices)
    return Source(decision=Decision(table), notices=tuple(notices), groupings=tuple(groupings))


def _sections(lines: Callable[[], Iterable[str]]) -> Iterator[tuple[str, int, Record]]:
    section = ""
    header: list[str] = []
    for line, raw in enumerate(records(lines(), ";"), 1):
        cells = [cell.strip() for cell in raw]
        if not any(cells):
            continue
        if cells[0].upper() in ("META", "PROJECTS", "VOTES") and not any(cells[1:]):
            section = cells[0].upper()
            # Some files leave out the line "key;value". Where it stands, it is read as one more pair.
            header = ["key", "value"] if section == "META" else []
        elif not section:
            raise InputError(f"Line {line}: a Pabulib file starts with the line META.")
        elif not header:
            header = [names.fold(cell) for cell in cells]
            if len(header) > MAX_COLUMNS - MAX_CRITERIA:
                raise too_many_columns()
        elif section != "META" and any(cells[len(header) :]):
            raise InputError(f"Line {line} has more cells than its header. Put text with a semicolon in quotes.")
        else:
            padded = cells + [""] * len(header)
            yield section, line, {key: cell for key, cell in zip(header, padded, strict=False) if key}


def _with_threshold(table: Table, meta: Record, totals: list[Decimal], notices: list[Notice]) -> Table:
    threshold = any_reading(meta.get("min_project_score_threshold", ""))
    below = [] if threshold is None else [at for at, score in enumerate(totals) if score < threshold]
    if not below:
        return table
    named = names.listing([table.names[row] for row in below], most=5)
    notices.append(Notice(f"Locked out {named}: below the file's threshold, a score of {threshold}."))
    table = _with_column(table, "below the threshold", dict.fromkeys(below, "yes"), "no")
    return edits.add_rules(table, [rules.LocksFrom(table.columns[-1].id, inside=False)])


def _with_budgets(table: Table, meta: Record, field: str, listed: list[Record], notices: list[Notice]) -> Table:
    """A project in two categories counts in full against the budget of each."""
    key = f"budget_per_{field}"
    if is_missing(meta.get(key, "")):
        return table
    groups = parts_of(meta.get(_BUDGETED[field], ""))
    amounts = [plain(value) for value in map(any_reading, meta[key].split(",")) if value is not None]
    if len(groups) != len(amounts) or field not in listed[0]:
        text = (
            f"{key} is not applied: it needs one amount for each of {_BUDGETED[field]}, and a {field} for each project."
        )
        notices.append(Notice(text, warning=True))
        return table
    notices.append(Notice(f"Each {field} is held to its own budget, as the file states."))
    members = [set(map(names.fold, parts_of(record[field]))) for record in listed]
    if all(len(own) == 1 and own <= set(map(names.fold, groups)) for own in members):
        caps = tuple(rules.GroupAmount(group, at_most=amount) for group, amount in zip(groups, amounts, strict=True))
        return edits.add_rules(table, [rules.GroupLimits(column=_COST, group=table.find_column(field), amounts=caps)])
    for group, amount in zip(groups, amounts, strict=True):
        costs = {at: listed[at]["cost"] for at, own in enumerate(members) if names.fold(group) in own}
        table = _with_column(table, f"cost in {group}", costs, "0")
        table = edits.add_rules(table, [rules.TotalLimit(column=table.columns[-1].id, at_most=amount)])
    return table


def _with_column(table: Table, name: str, texts: dict[int, str], otherwise: str) -> Table:
    rows = tuple(replace(row, cells=(*row.cells, texts.get(row.id, otherwise))) for row in table.rows)
    return replace(table, columns=(*table.columns, Column(len(table.columns), name)), rows=rows)


def _not_applied(meta: Record) -> Iterator[Notice]:
    if not is_missing(rule := meta.get("rule", "")):
        yield Notice(f'The file\'s own rule, "{rule}", is not applied: the portfolios here have the most votes.')
    if stated := [key for key in _UNAPPLIED if not is_missing(meta.get(key, ""))]:
        yield Notice(f"Not applied, though the file states it: {names.listing(stated)}.")


def _table(projects: dict[str, tuple[int, Record]], scores: dict[str, list[Decimal]], meta: Record) -> Table:
    others = [field for field in next(iter(projects.values()))[1] if field not in ("name", "cost")]
    headers = names.distinct(["name", "cost", *scores, *others], "Column")
    currency = Unit(suffix="" if is_missing(meta.get("currency", "")) else meta["currency"][:8])
    rows = []
    for position, (key, (line, record)) in enumerate(projects.items()):
        numbers = (plain(column[position]) for column in scores.values())
        cells = (
            record.get("name") or key,
            record["cost"],
            *numbers,
            *(record.get(field, "") for field in others),
        )
        rows.append(Row(position, cells, line=line))
    return Table(
        columns=tuple(Column(at, name, unit=currency if at == _COST else Unit()) for at, name in enumerate(headers)),
        rows=tuple(rows),
        name_column=0,
        cost_column=_COST,
        criteria=tuple(CriterionSpec(2 + k, "max") for k in range(len(scores))),
        budget=meta.get("budget", ""),
        id_column=2 + len(scores) + others.index("project_id"),
    )
