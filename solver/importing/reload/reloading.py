"""Brings a newer table into a project. Roles, rules and all else stay with their columns and rows."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal

from solver.errors import InputError
from solver.importing.formats.source import too_many_rows
from solver.importing.reload.changes import KINDS, Change, Kind, Reloaded
from solver.importing.reload.matching import Match, match
from solver.importing.reload.updates import Update, with_origin
from solver.session.decision import Decision
from solver.sizes import MAX_ITEMS
from solver.table import edits
from solver.table.origin import Origin, Plan
from solver.table.rules import TogetherPer
from solver.table.table import Column, Row, Table
from solver.text import names
from solver.text.numbers import MARKS, Mark, is_ambiguous, is_missing, read_cell, write_cell


def reload(
    table: Table,
    update: Update,
    decision: Decision | None = None,
    *,
    keep_edits: bool = False,
    keep_missing: bool = False,
) -> Reloaded:
    """The file wins over edits made here unless `keep_edits`. The projects that it lacks go unless `keep_missing`."""
    fresh = update.table
    found = match(table, fresh)
    if found.key is None:
        wanted = [table.column(c).name for c in (table.id_column, table.name_column) if c is not None]
        if not wanted:
            raise InputError("The projects have no name or id to be matched by. Mark a column as the name first.")
        raise InputError(
            f'The table has no column "{wanted[0]}" to match the projects by. Include it, with its header.'
        )
    key, matched = table.column(found.key).name, sum(row in table.row_at for row in found.rows.values())
    if not matched:
        raise InputError(f'None of the projects is in the table, going by "{key}". Check that it is the right one.')
    merge = _Merge(table, fresh, found, keep_edits)
    merged = merge.rows_merged(keep_missing)
    # A join that newly counts a project's scores once needs its rows funded together.
    known = {join.key for join in merge.origin.plan.joins if join.once}
    for join in (join for join in update.plan.joins if join.once and join.key not in known):
        rule = TogetherPer(merge.columns[fresh.find_column(join.key)])
        if rule.column in merged.column_at and rule not in merged.rules:
            merged = edits.replace_like(merged, rule)
    changes = tuple(
        sorted((*merge.changes, *_losses(table, merged, decision)), key=lambda change: KINDS.index(change.kind))
    )
    # After a pasted update, the file is still the one to reload from.
    source = merge.origin if merge.origin.path and not update.path else update
    return Reloaded(with_origin(merged, merge.imported(merged), source.path, source.plan), changes, key, matched)


def _losses(old: Table, new: Table, decision: Decision | None) -> Iterator[Change]:
    """What the rules and the plans lose with the projects that go, or are switched off."""
    gone, idle = old.row_at.keys() - new.row_at.keys(), old.item_at.keys() - new.item_at.keys()

    def lost(rows: Iterable[int]) -> str:
        labels = [old.label(row) + " (switched off)" * (row not in gone) for row in rows if row in gone or row in idle]
        return names.listing(labels, most=20)

    for rule in old.rules:
        left = rule.without_rows(gone)
        if left is None:
            yield Change("Rule dropped", rule.sentence(old))
            continue
        locks, still = rule.locks(old), left.locks(new)
        freed = [f"{old.label(row)} (no longer locked)" for row in locks if row not in still and row in new.item_at]
        if what := names.listing([*filter(None, [lost(dict.fromkeys([*rule.used_rows, *locks]))]), *freed]):
            yield Change("Rule changed", f'"{rule.sentence(old)}" loses {what}')
    plans: list[tuple[str, Iterable[int]]] = [("The current plan", old.current)]
    for scenario in () if decision is None else decision.scenarios:
        where = f' in "{scenario.name}"' if decision is not None and decision.others else ""
        plans += ((f'"{entry.name}"{where}', entry.funding) for entry in scenario.shortlist)
    for name, rows in plans:
        if what := lost(rows):
            yield Change("Plan changed", f"{name} loses {what}")


@dataclass
class _Merge:
    old: Table
    fresh: Table
    found: Match
    keep_edits: bool
    changes: list[Change] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.origin = self.old.origin or Origin("", Plan())
        self.columns = dict(self.found.columns)
        unmatched = [row.id for row in self.fresh.rows if row.id not in self.found.rows]
        new_rows = edits.add_rows(Table((), ()), len(unmatched)).row_at
        self.rows = self.found.rows | dict(zip(unmatched, new_rows, strict=True))
        self.table = self._columns_merged()

    def _label(self, table: Table, row: int) -> str:
        """With the id by which it was matched, even if no column has that role."""
        key = self.found.key
        if key is None or key in (table.id_column, table.name_column):
            return table.label(row)
        return f"{table.rows[table.row_at[row]].cells[table.column_at[key]]} {table.names[row]}"

    def imported(self, merged: Table) -> Table:
        """The newer table under the project's ids, and the earlier import's rows and columns that stay beside it."""
        old, fresh = self.origin, self.fresh
        headers = {self.columns[column.id]: column.name for column in fresh.columns}
        kept = [at for at, column in enumerate(old.columns) if column not in headers and column in merged.column_at]
        headers |= {old.columns[at]: old.headers[at] for at in kept}
        rows = {}
        for row in fresh.rows:
            own = self.rows[row.id]
            earlier = old.cells_of.get(own, ("",) * len(old.columns))
            rows[own] = Row(own, (*row.cells, *(earlier[at] for at in kept)), row.enabled)
        for own, earlier in old.cells_of.items():
            if own not in rows and own in merged.row_at:
                cells = dict(zip(old.columns, earlier, strict=True))
                rows[own] = Row(own, tuple(cells.get(column, "") for column in headers), own not in old.off)
        return Table(tuple(Column(*pair) for pair in headers.items()), tuple(rows.values()))

    def _columns_merged(self) -> Table:
        table = self.old
        for column in self.fresh.columns:
            if column.id not in self.columns:
                taken = {names.fold(other.name) for other in table.columns}
                table = edits.add_column(table, column.name + " (file)" * (names.fold(column.name) in taken), "info")
                self.columns[column.id] = table.columns[-1].id
                self.changes.append(Change("Added", "", column.name))
        for column in self.old.columns:
            was_imported = column.id in self.origin.columns or self.old.origin is None
            if was_imported and column.id not in self.columns.values() and not column.kind.calculated:
                self.changes.append(Change("Not updated", "", column.name))
        read = {own: self.fresh.column(new) for new, own in self.columns.items()}
        columns = (
            replace(own, decimal=self._mark(own.id, read[own.id].id), unit=own.unit or read[own.id].unit)
            if own.id in read and not own.kind.calculated
            else own
            for own in table.columns
        )
        return replace(table, columns=tuple(columns))

    def _mark(self, own: int, new: int) -> Mark | None:
        """Where the file leaves it open, the mark under which its numbers are the ones known here."""
        mark = self.fresh.column(new).decimal
        if mark is not None or own not in self.old.column_at:
            return mark
        texts = zip(self.fresh.row_at, self.fresh.texts(new), strict=True)
        known = [(self.rows[row], text) for row, text in texts if is_ambiguous(text)]
        values = dict(zip(self.old.row_at, self.old.readings(own), strict=True))
        agreeing = {each: sum(values.get(row) == read_cell(text, each) for row, text in known) for each in MARKS}
        return max(MARKS, key=agreeing.__getitem__) if any(agreeing.values()) else None

    def rows_merged(self, keep_missing: bool) -> Table:
        table, zeroed = self.table, self._zeroed()
        sources = [
            (self.fresh.column_at[new], own, table.column_at[own])
            for new, own in self.columns.items()
            if own in table.column_at and not table.column(own).kind.calculated
        ]
        rows, added = [], []
        for incoming in self.fresh.rows:
            own = self.rows[incoming.id]
            texts = [(incoming.cells[at] or "0" * (column in zeroed), column, to) for at, column, to in sources]
            if own in table.row_at:
                rows.append(self._updated(table.rows[table.row_at[own]], incoming, texts))
            elif incoming.id not in self.found.rows:
                cells = {to: text for text, _, to in texts}
                rows.append(
                    replace(incoming, id=own, cells=tuple(cells.get(at, "") for at in table.column_at.values()))
                )
                added.append(own)
            else:
                key = next((text for text, column, _ in texts if column == self.found.key), "")
                self.changes.append(Change("Edit kept", f"{key} stays deleted"))
        arrived = set(self.rows.values())
        absent = [self._rewritten(row) for row in table.rows if row.id not in arrived]
        gone = {row.id for row in absent if not keep_missing and self._came_from_file(row)}
        rows += absent
        if keep_missing:  # a part of the table says nothing about the order of the whole
            rows.sort(key=lambda row: table.row_at.get(row.id, len(table.rows)))
        merged = edits.delete_rows(replace(table, rows=tuple(rows)), gone)
        if len(merged.rows) > MAX_ITEMS:
            raise too_many_rows()
        self.changes += (Change("Added", self._label(merged, row)) for row in added)
        self.changes += self._absences(absent, gone)
        return merged

    def _came_from_file(self, row: Row) -> bool:
        return self.old.origin is None or row.id in self.origin.cells_of

    def _absences(self, absent: list[Row], gone: set[int]) -> Iterator[Change]:
        for row in absent:
            label = self._label(self.old, row.id)
            why = "the table lacks it" if self._came_from_file(row) else "it was added here"
            yield Change("Removed", label) if row.id in gone else Change("Kept", f"{label}: {why}")

    def _zeroed(self) -> set[int]:
        """The columns whose blanks were all taken as 0, as new ones then are too."""
        filled: dict[int, set[str]] = {}
        for row in self.old.active_rows:
            for column, text in zip(self.origin.columns, self.origin.cells_of.get(row.id, ()), strict=False):
                if not text and column in self.old.column_at:
                    filled.setdefault(column, set()).add(row.cells[self.old.column_at[column]])
        return {column for column, texts in filled.items() if texts == {"0"}}

    def _rewritten(self, row: Row) -> Row:
        """The row with its numbers under the columns' new decimal marks."""
        cells = list(row.cells)
        for at, (old, new) in enumerate(zip(self.old.columns, self.table.columns, strict=False)):
            if old.decimal != new.decimal and isinstance(value := read_cell(cells[at], old.decimal), Decimal):
                cells[at] = write_cell(value, new.decimal)
        return replace(row, cells=tuple(cells), line=None)

    def _updated(self, row: Row, incoming: Row, texts: list[tuple[str, int, int]]) -> Row:
        cells = list(self._rewritten(row).cells)
        imported = dict(zip(self.origin.columns, self.origin.cells_of.get(row.id, ()), strict=False))
        label = self._label(self.old, row.id)
        for text, column, at in texts:
            if cells[at] != text and column in self.old.column_at:
                before, mark = imported.get(column), self.table.column(column).decimal
                # A blank that is still blank in the file overwrites nothing.
                if is_missing(text) and (cells[at] == "0" if before is None else before == text):
                    continue
                if _differ(cells[at], text, mark):
                    edited = before is not None and _differ(
                        row.cells[at], before or "0" * (row.cells[at] == "0"), self.old.column(column).decimal
                    )
                    kind: Kind = "Changed" if not edited else "Edit kept" if self.keep_edits else "Edit overwritten"
                    self.changes.append(Change(kind, label, self.old.column(column).name, row.cells[at], text))
                    if kind == "Edit kept":
                        continue
            cells[at] = text
        # A switch that was set here stands. Otherwise the row follows the file.
        untouched = row.enabled == (row.id not in self.origin.off)
        enabled = incoming.enabled if untouched else row.enabled
        if enabled and not incoming.enabled:
            self.changes.append(Change("Edit kept", f"{label} stays switched on"))
        if enabled != row.enabled:
            self.changes.append(Change("Changed", label, "Switched", *(("off", "on") if enabled else ("on", "off"))))
        return Row(row.id, tuple(cells), enabled, incoming.line)


def _differ(one: str, other: str, mark: Mark | None) -> bool:
    """Not so for one number that is written in two ways."""
    values = read_cell(one, mark), read_cell(other, mark)
    return one.split() != other.split() and (isinstance(values[0], str) or values[0] != values[1])
