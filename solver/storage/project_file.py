"""The .mokp project file. Only a damaged table refuses it: any other part that does not fit is left out, and named."""

import json
from dataclasses import replace
from typing import Any

from solver.choice.result import Entry, Result
from solver.errors import InputError
from solver.session.decision import Decision
from solver.session.intent import Intent
from solver.storage import version_1
from solver.storage.fronts import dump_front, load_front
from solver.storage.leaving_out import leaving_out
from solver.storage.records import Mismatch, from_json, to_json
from solver.storage.schema import StoredEntry, StoredFilters, StoredLayout, StoredRanking, StoredSelection
from solver.storage.table_schema import dump_table, load_table

FORMAT_VERSION = 2


def dump_decision(decision: Decision) -> bytes:
    table, intent = dump_table(decision.table), decision.intent
    picked = None if intent.picked is None else tuple(sorted(intent.picked))
    document = {
        "format_version": FORMAT_VERSION,
        "project": table,
        "shortlist": to_json(tuple(map(StoredEntry.of, decision.shortlist))),
        "filters": to_json(StoredFilters.of(intent.filters)),
        "ranking": to_json(StoredRanking.of(intent.ranking)),
        "layout": to_json(StoredLayout.of(intent.layout)),
        "selected": to_json(StoredSelection(picked, intent.unselected)),
        "notes": dict(decision.notes),
        "front": decision.result and dump_front(decision.result, decision.table, table),
        "previous_front": decision.previous and dump_front(decision.previous, decision.table, table),
    }
    lines = (f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in document.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode(errors="replace")


def load_decision(content: bytes) -> tuple[Decision, list[str]]:
    """The work, and a notice for each part that was left out."""
    document = _parse(content)
    try:
        table = load_table(document.get("project"))
    except Mismatch as path:
        raise _damaged(f'"{path}" is not valid') from None
    notices: list[str] = []
    migrated = document["format_version"] == 1
    if migrated:
        document = version_1.upgraded(document, notices)
    fronts: dict[str, Result] = {}
    for key in ("front", "previous_front"):
        with leaving_out(key.replace("_", " "), notices):
            if document.get(key) is not None:
                fronts[key] = load_front(document[key], table, document["project"], checked=migrated)
    result, notes = fronts.get("front"), document.get("notes")
    shortlist, intent = _shortlist(document, notices), _intent(document, notices)
    previous = result and fronts.get("previous_front")
    return Decision(table, result, previous, shortlist, intent, notes if isinstance(notes, dict) else {}), notices


def _shortlist(document: dict[str, Any], notices: list[str]) -> tuple[Entry, ...]:
    listed, entries = document.get("shortlist", []), []
    for number, content in enumerate(listed if isinstance(listed, list) else [listed], 1):
        with leaving_out(f"entry {number} of the shortlist", notices):
            entries.append(from_json(StoredEntry, content, "shortlist").loaded())
    return tuple(entries)


def _intent(document: dict[str, Any], notices: list[str]) -> Intent:
    intent = Intent()
    with leaving_out("set of filters", notices):
        intent = replace(intent, filters=from_json(StoredFilters, document.get("filters", {}), "filters").loaded())
    with leaving_out("ranking", notices):
        intent = replace(intent, ranking=from_json(StoredRanking, document.get("ranking", {}), "ranking").loaded())
    with leaving_out("layout of the plots", notices):
        intent = replace(intent, layout=from_json(StoredLayout, document.get("layout", {}), "layout").loaded())
    with leaving_out("selection", notices):
        selection = from_json(StoredSelection, document.get("selected", {}), "selected")
        intent = replace(intent.picking(selection.rows), unselected=selection.cleared)
    return intent


def _parse(content: bytes) -> dict[str, Any]:
    try:
        document = json.loads(content)
    except json.JSONDecodeError as error:
        raise _damaged(f"it breaks off or is not JSON at line {error.lineno}") from None
    except (ValueError, RecursionError):
        raise _damaged("it is not JSON") from None
    version = document.get("format_version") if isinstance(document, dict) else None
    if type(version) is not int or version < 1:
        raise _damaged("it has no format_version")
    if version > FORMAT_VERSION:
        raise InputError(f"It was saved by a newer MOKP Explorer (format_version {version}). Update to open it.")
    return document


def _damaged(reason: str) -> InputError:
    return InputError(
        f"The project file is damaged: {reason}. Open the version before, if one lies beside it with .bak added to "
        "its name, or import the table again."
    )
