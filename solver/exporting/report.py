"""The report: what the user asked to have in it, and its sections."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from solver.exporting import answers, sections
from solver.exporting.blocks import Block, Section
from solver.exporting.columns import description_column
from solver.exporting.export import Export
from solver.exporting.summary import opening, summary
from solver.questions.sweep import Sweep, amounts_around, steering_for, sweep
from solver.search.optimum import Effort
from solver.table.budget import budget_cap
from solver.table.summaries import group_columns
from solver.table.table import Table

NOTE = "report"  # its key in `Work.notes`
USUAL_TITLE = "Funding proposal"
_ROOM_FOR_GROUP = 5  # with more columns of numbers, the group would split the table in two
SECTIONS = {
    "spending": "Where the money goes",
    "funded": "Funded projects",
    "unfunded": "Projects not funded",
    "shortlist": "The alternatives in detail",
    "curve": "What another budget would buy",
    "sure": "How sure it is",
    "plots": "The portfolios compared",
    "rules": "Budget and rules",
    "method": "Method",
}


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

    def columns_in(self, export: Export) -> list[int]:
        """In the table's order, with what describes a project before its cost and its criteria."""
        table, axes = export.table, export.result.axis_columns
        groups = group_columns(table)[:1] if len(axes) <= _ROOM_FOR_GROUP else []
        wanted = [*groups, *axes] if self.columns is None else self.columns
        present = [column for column in optional_columns(table) if column in wanted]
        return sorted(present, key=lambda column: 1 if column == table.cost_column else 2 if column in axes else 0)


def optional_columns(table: Table) -> list[int]:
    naming = (table.name_column, table.id_column, description_column(table))
    return [column.id for column in table.columns if column.id not in naming]


def has_curve(export: Export) -> bool:
    return (
        export.table.cost_column is not None
        and len(amounts_around(budget_cap(export.table))) > 1
        and len(export.space) > 0
    )


def budget_curve(export: Export, effort: Effort) -> Sweep:
    assert export.choice is not None
    return sweep(steering_for(export.choice, effort), amounts_around(budget_cap(export.table)), effort)


def report_sections(export: Export, contents: Contents, curve: Sweep | None) -> list[Section]:
    """Page one, and then each section that was asked for and has something to say."""
    columns = contents.columns_in(export)
    parts: dict[str, Iterable[Block]] = {
        "spending": sections.spending(export, contents.group),
        "funded": sections.funded(export, columns),
        "unfunded": sections.unfunded(export, columns),
        "shortlist": sections.shortlist(export),
        "curve": () if curve is None else answers.budgets(export, curve),
        "sure": answers.sureness(export),
        "plots": sections.plots(export),
        "rules": sections.conditions(export),
        "method": sections.method(export),
    }
    wanted = (Section(title, list(parts[key])) for key, title in SECTIONS.items() if key not in contents.left_out)
    first = Section("", [*opening(export, contents.heading), *summary(export, "sure" not in contents.left_out)])
    return [first, *(section for section in wanted if section.blocks)]
