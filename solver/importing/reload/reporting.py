"""Reloads a project file's table as the command does, and says all that changed."""

from contextlib import suppress
from pathlib import Path

from solver.errors import InputError
from solver.importing.notices import Notice, naming
from solver.importing.options import Options, detected_with, with_given_names
from solver.importing.reload import updates
from solver.importing.reload.changes import LOSSES
from solver.importing.reload.reloading import reload
from solver.session.decision import Decision
from solver.session.scenarios import rules_lost
from solver.table.table import Table

_MOST_CHANGES = 200


def reloaded_table(decision: Decision, path: Path, options: Options, notices: list[Notice]) -> Table:
    table = decision.table
    # The rows are matched by the name and id that were given, unless only the newer table has that column.
    for given in (Options(name=options.name), Options(id=options.id)):
        with suppress(InputError):
            table = with_given_names(table, given)
    plan = options.over(updates.plan_of(table))
    with naming(path):
        source = updates.open_newer(path, plan)
        update = updates.read_update(table, source, plan, insist=(options.sheet, options.header_row) != (None, None))
        if source.grids and (options.keep_row or options.skip_row):
            update = updates.read_update(table, source, detected_with(source, update.plan, options).plan, insist=True)
        reloaded = reload(table, update, decision)
    notices += (*update.notices, Notice(f"Reloaded {path}. {reloaded.summary}"))
    most = _MOST_CHANGES + sum(change.kind in LOSSES for change in reloaded.changes)
    notices += (Notice(f"  {change}") for change in reloaded.changes[:most])
    if len(reloaded.changes) > most:
        notices.append(Notice(f"  And {len(reloaded.changes) - most:,} more changes."))
    notices += map(Notice, rules_lost(decision, reloaded.table))
    return reloaded.table
