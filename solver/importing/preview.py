"""An import that is being looked at and corrected. Each correction gives a new one."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from solver.decimals import total
from solver.importing import review
from solver.importing.detecting import Detected, detect
from solver.importing.notices import Notice
from solver.importing.profiles import Profile, profiles_of
from solver.importing.proposals import Proposal, option_column, proposals_for
from solver.importing.roles import Guess, cost_doubt, guess_roles, passed_over
from solver.importing.source import Source
from solver.importing.updates import with_origin
from solver.importing.verdicts import BUDGET
from solver.project import edits
from solver.project.cells import read_cell, write_cell
from solver.project.origin import Plan
from solver.project.suggestions import with_role
from solver.project.table import Project, Role


@dataclass(frozen=True)
class Found:
    """What a source gives under a plan, with guessed roles. A Pabulib file needs nothing `detected`."""

    source: Source
    plan: Plan
    detected: Detected | None
    table: Project
    guessed: Project
    profiles: list[Profile]
    guesses: dict[int, Guess]
    proposals: list[Proposal]


def find(source: Source, plan: Plan) -> Found:
    if source.work is not None:
        table = source.work.project
        profiles = profiles_of(table)
        return Found(source, plan, None, table, table, profiles, {}, proposals_for(table, profiles))
    detected = detect(source, plan)
    table = detected.project
    profiles = profiles_of(table)
    guesses = guess_roles(table, profiles, hidden=detected.hidden_columns)
    named = _with_roles(table, {column: guess for column, guess in guesses.items() if guess.role == "name"})
    # A choice among options is a decision even where nothing costs anything.
    if option_column(named, profiles) is not None:
        guesses = guess_roles(table, profiles, needs_cost=False, hidden=detected.hidden_columns)
    guessed = _with_roles(table, guesses)
    return Found(source, plan, detected, table, guessed, profiles, guesses, proposals_for(guessed, profiles))


def _with_roles(project: Project, guesses: dict[int, Guess]) -> Project:
    for column in project.columns:
        if column.id in guesses and guesses[column.id].role != "info":
            project = edits.set_role(project, column.id, guesses[column.id].role)
    return project


@dataclass(frozen=True)
class Preview:
    """The user's choices go by name, so that they outlast a change of plan."""

    found: Found
    roles: dict[str, Role] = field(default_factory=dict)  # by header, in the order given
    accepted: frozenset[tuple[str, ...]] = frozenset()  # the proposals' keys

    def with_role(self, column: int, role: Role) -> "Preview":
        name = self.project.column(column).name
        return replace(self, roles={key: each for key, each in self.roles.items() if key != name} | {name: role})

    def accepting(self, proposal: Proposal, accepted: bool) -> "Preview":
        """A proposal decides the roles of its own columns afresh."""
        own = {self.found.table.column(column).name for column in proposal.columns}
        roles = {name: role for name, role in self.roles.items() if name not in own or role in ("name", "id")}
        keys = self.accepted | {proposal.key} if accepted else self.accepted - {proposal.key}
        return replace(self, roles=roles, accepted=keys)

    @cached_property
    def project(self) -> Project:
        project = self.found.guessed
        for proposal in self.found.proposals:
            if proposal.key in self.accepted:
                project = proposal.apply(project)
        ids = {column.name: column.id for column in project.columns}
        for name, role in self.roles.items():
            if name in ids:
                project = with_role(project, ids[name], role)
        return replace(project, criteria=tuple(sorted(project.criteria, key=lambda c: project.column_at[c.column])))

    @cached_property
    def notices(self) -> list[Notice]:
        """The warnings first."""
        found, project = self.found, self.project
        notices = [*found.source.notices, *review.value_warnings(project)]
        if found.detected is not None:
            notices += (*found.detected.notices, *review.row_notices(found.detected, project))
            if "cost" not in self.roles.values():
                notices += cost_doubt(project, found.profiles)
            notices += passed_over(project, found.guesses)
        return sorted(notices, key=lambda notice: not notice.warning)

    @cached_property
    def stated_budget(self) -> str:
        """The amount under the cost in the table's budget line, if it has just one."""
        detected, project = self.found.detected, self.project
        if detected is None or project.cost_column not in detected.sources:
            return ""
        source, mark = detected.sources[project.cost_column], project.column(project.cost_column).decimal
        lines = [row for row, verdict in detected.verdicts.items() if verdict == BUDGET]
        amounts = {
            read_cell(detected.grid.cell(row, source), "point" if detected.grid.format(row, source) else mark)
            for row in lines
        }
        amounts.discard(total(project.values(project.cost_column)))  # a "Total budget" may only add up the costs
        amount = amounts.pop() if len(amounts) == 1 else ""
        return "" if isinstance(amount, str) else write_cell(amount, project.decimal)

    def finished(self, budget: str, blanks: str | None) -> Project:
        found = self.found
        project = self.project if blanks is None else edits.settle_blanks(self.project, blanks)
        plan = found.plan if found.detected is None else found.detected.settled
        return with_origin(replace(project, budget=budget), found.table, found.source.path, plan)
