"""The report: what the user asked to have in it, and its sections."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from threading import Event
from typing import Any

from solver.exporting.blocks import Block, Report, Section, Text
from solver.exporting.columns import description_column
from solver.exporting.export import Export
from solver.exporting.sections import budgets, comparing, grounds, lists, spending, sureness
from solver.exporting.sections.first_page import LONGEST_NOTE, first_page
from solver.exporting.sections.searches import FIRST_PAGE, Found, checked, has_budget, searched
from solver.table.summaries import group_columns
from solver.table.table import Table
from solver.table.way_words import way_cells

NOTE = "report"  # its key in `Decision.notes`
USUAL_TITLE = "Funding proposal"
SECONDS_A_SEARCH = 2  # unless the user sets a time limit
_ROOM = 5  # for columns beside a project's name and reason. More would split the table in two
SECTIONS = {
    "spending": "Where the money goes",
    "timeline": "When it is spent",
    "lists": "With more or less money",
    "curve": "What another budget would buy",
    "shortlist": "The alternatives",
    "funded": "Funded projects",
    "unfunded": "Projects not funded",
    "sure": "How sure it is",
    "rules": "Budget and rules",
    "method": "Method",
}
_APPENDICES = ("funded", "unfunded", "sure", "rules", "method")


@dataclass(frozen=True)
class Contents:
    title: str = ""
    left_out: frozenset[str] = frozenset()  # keys of SECTIONS
    columns: tuple[int, ...] | None = None  # ids of those beside a project's name, or None for the usual ones
    group: int | None = None  # the column that spending is split by, or None for the usual ones

    @classmethod
    def noted_in(cls, notes: Mapping[str, Any]) -> "Contents":
        """A note of another shape is passed over."""
        match notes.get(NOTE):
            case {
                "title": str(title),
                "left_out": list(left_out),
                "columns": list() | None as columns,
                "group": int() | None as group,
            }:
                kept = None if columns is None else tuple(each for each in columns if isinstance(each, int))
                return cls(title, frozenset(key for key in SECTIONS if key in left_out), kept, group)
        return cls()

    def as_note(self) -> dict[str, Any]:
        columns = None if self.columns is None else list(self.columns)
        return {"title": self.title, "left_out": sorted(self.left_out), "columns": columns, "group": self.group}

    @property
    def heading(self) -> str:
        return self.title.strip() or USUAL_TITLE

    @property
    def sections(self) -> list[str]:
        return [key for key in SECTIONS if key not in self.left_out]

    def columns_in(self, export: Export) -> list[int]:
        """In the table's order, with what describes a project before its cost and its criteria."""
        table, axes = export.table, export.result.axis_columns
        room = _ROOM - len(way_cells(table, 0))
        usual = (
            [*axes, *group_columns(table)[:1]][:room]
            if len(axes) <= room
            else [table.cost_column, *group_columns(table)[:1]]
        )
        wanted = usual if self.columns is None else self.columns
        present = [column for column in optional_columns(table) if column in wanted]
        return sorted(present, key=lambda column: 1 if column == table.cost_column else 2 if column in axes else 0)


def optional_columns(table: Table) -> list[int]:
    naming = (table.name_column, table.id_column, description_column(table))
    return [column.id for column in table.columns if column.id not in naming]


def offered_sections(export: Export) -> dict[str, str]:
    """Without those that can have nothing to say."""
    budget, years = has_budget(export), export.table.years is not None
    available = {"timeline": years, "lists": budget, "curve": budget, "sure": export.stress is not None}
    return {key: title for key, title in SECTIONS.items() if available.get(key, True)}


def report_sections(export: Export, contents: Contents, found: Found, whole: bool = False) -> list[Section]:
    """Page one, and each section that was asked for and has something to say. `whole` cuts no table short."""
    assert export.entry is not None
    columns = contents.columns_in(export)
    parts: dict[str, Iterable[Block]] = {
        "spending": spending.spending(export, contents.group, whole),
        "timeline": spending.timeline(export, whole),
        "lists": budgets.reserve_and_cuts(export, found, whole),
        "curve": budgets.other_budgets(export, found),
        "shortlist": comparing.alternatives(export, found, whole),
        "funded": lists.funded(export, found, columns),
        "unfunded": lists.unfunded(export, found, columns),
        "sure": sureness.sureness(export),
        "rules": grounds.conditions(export),
        "method": grounds.method(export),
    }
    sections = [Section("", list(first_page(export, found, contents.heading, "sure" not in contents.left_out)))]
    sections += (Section(SECTIONS[key], list(parts[key]), key in _APPENDICES) for key in contents.sections)
    if len(export.entry.note.strip()) > LONGEST_NOTE:
        sections.append(Section("Why this plan, in full", [Text(export.entry.note.strip(), "quote")], appendix=True))
    return [section for section in sections if section.blocks]


class Press:
    """Makes reports of one export. It keeps what its searches found, so that a new title or note costs none."""

    def __init__(self, export: Export, earlier: "Press | None" = None) -> None:
        """What an `earlier` one found for the same plans is kept, so that a PDF and a web page agree."""
        decision = export.decision
        plans = [[entry.funding for entry in each.shortlist if entry.chosen] for each in decision.scenarios]
        self.basis: object = decision.table, decision.result, decision.others, decision.intent, plans
        self.export, self.found = export, Found()
        if earlier is not None and earlier.basis == self.basis:
            self.export = replace(export, decision=replace(decision, result=earlier.export.decision.result))
            self.found = earlier.found

    def _lacking(self, contents: Contents) -> list[str]:
        return [key for key in (FIRST_PAGE, *contents.sections) if key not in self.found.sections]

    def needs_search(self, contents: Contents) -> bool:
        return bool(self._lacking(contents))

    def search(
        self, contents: Contents, stop: Event | None = None, progress: Callable[[str], object] = lambda key: None
    ) -> None:
        """`progress` is told of each section that is ready. Nothing is kept of one whose search is stopped."""
        export = replace(self.export, effort=replace(self.export.effort, stop=stop))
        for key in self._lacking(contents):
            export = checked(export) if key == FIRST_PAGE else export
            found = searched(export, key, self.found)
            if stop is not None and stop.is_set():
                return
            self.export, self.found = export, found
            progress(key)

    def report(self, contents: Contents, export: Export | None = None) -> Report:
        """What has not been searched for is left out. `export` may be this one with another note or watch."""
        export = export or self.export
        assert export.choice is not None
        warning = (
            "Out of date" if export.decision.out_of_date else "Does not fit" * (not export.choice.judgement.feasible)
        )
        footer = f"{warning}: see page 1 · " * bool(warning) + " ".join(contents.heading.split())
        return Report(contents.heading, footer, report_sections(export, contents, self.found))
