"""The .mokp project file. Only a damaged table refuses it: any other part that does not fit is left out, and named."""

import json
from dataclasses import dataclass, replace
from typing import Any

from solver.choice.result import Entry, Result
from solver.errors import InputError
from solver.session.decision import Decision
from solver.session.intent import Intent
from solver.session.scenario import Scenario
from solver.sizes import MAX_SCENARIOS
from solver.storage import version_1
from solver.storage.fronts import dump_front, load_front
from solver.storage.leaving_out import leaving_out
from solver.storage.records import Mismatch, from_json, to_json
from solver.storage.schema import StoredEntry, StoredFilters, StoredLayout, StoredRanking, StoredSelection
from solver.storage.table_schema import StoredSetup, dump_table, dump_ways, load_funding, load_table, require
from solver.table.table import Table
from solver.text.names import fold

FORMAT_VERSION = 3


def dump_decision(decision: Decision) -> bytes:
    """The top level is the base scenario, so that a file with no other reads as it always did."""
    base = decision.showing(0)
    table, written = dump_table(base.table), {id(base.result): base.id}

    def scenario(each: Scenario) -> dict[str, Any]:
        setup, front = to_json(StoredSetup.of(each.setup)), None
        if each.result is not None and written.setdefault(id(each.result), each.id) == each.id:
            front = dump_front(each.result, each.setup.on(base.table), table | setup)
        shared = None if each.result is None or front else written[id(each.result)]
        return {"id": each.id, "name": each.name, "setup": setup, **_views(each), "front": front, "front_of": shared}

    document = {
        "format_version": FORMAT_VERSION,
        "project": table,
        **_views(base.scenarios[0]),
        "notes": dict(decision.notes),
        "front": base.result and dump_front(base.result, base.table, table),
        "previous_front": base.previous and dump_front(base.previous, base.table, table),
        "scenarios": list(map(scenario, base.others)),
        "in_view": decision.id,
    }
    lines = (f"{json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in document.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode(errors="replace")


def _views(scenario: Scenario) -> dict[str, Any]:
    intent, picked = scenario.intent, scenario.intent.picked
    rows, ways = (None, ()) if picked is None else (tuple(sorted(picked)), dump_ways(picked.special))
    return {
        "shortlist": to_json(tuple(map(StoredEntry.of, scenario.shortlist))),
        "filters": to_json(StoredFilters.of(intent.filters)),
        "ranking": to_json(StoredRanking.of(intent.ranking)),
        "layout": to_json(StoredLayout.of(intent.layout)),
        "selected": to_json(StoredSelection(rows, intent.unselected, ways)),
    }


def load_decision(content: bytes) -> tuple[Decision, list[str]]:
    """The decision, and a notice for each part that was left out. Version 2 lacks only keys that have defaults."""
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
    base = Decision(table, result, previous, shortlist, intent, notes if isinstance(notes, dict) else {})

    scenarios, listed = list(base.scenarios), document.get("scenarios", [])
    for number, stored in enumerate(listed if isinstance(listed, list) else [listed], 2):
        name = stored.get("name") if isinstance(stored, dict) else None
        with leaving_out(f'scenario "{name}"' if isinstance(name, str) else f"scenario {number}", notices):
            scenarios.append(_scenario(stored, table, document["project"], scenarios, notices))
    place = next((at for at, each in enumerate(scenarios) if each.id == document.get("in_view")), 0)
    return base.showing(place, tuple(scenarios)), notices


@dataclass(frozen=True)
class _Heading:
    id: int
    name: str
    setup: StoredSetup
    front_of: int | None = None  # the scenario whose front it shares


def _scenario(stored: Any, table: Table, stored_table: Any, earlier: list[Scenario], notices: list[str]) -> Scenario:
    heading = from_json(_Heading, stored, "scenario")
    require(heading.name.strip() and len(earlier) < MAX_SCENARIOS, "scenario")
    require(all(each.id != heading.id and fold(each.name) != fold(heading.name) for each in earlier), "scenario")
    setup, own = heading.setup.loaded(table), list[str]()
    result = next((each.result for each in earlier if each.id == heading.front_of), None)
    with leaving_out("front", own):
        if stored.get("front") is not None:
            result = load_front(stored["front"], setup.on(table), stored_table | stored["setup"], checked=False)
    scenario = Scenario(heading.id, heading.name, setup, _shortlist(stored, own), _intent(stored, own), result)
    notices += (f'Scenario "{heading.name}": {notice}' for notice in own)
    return scenario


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
        intent = replace(
            intent.picking(None if selection.rows is None else load_funding(selection.rows, selection.ways)),
            unselected=selection.cleared,
        )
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
