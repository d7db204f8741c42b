"""An import that is being looked at and corrected. Each correction gives a new one."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from solver.importing import review
from solver.importing.columns.profiles import Profile, profiles_of
from solver.importing.columns.proposals import Proposal, option_column, proposals_for
from solver.importing.columns.roles import Guess, cost_doubt, guess_roles, passed_over
from solver.importing.detecting import Detected, detect
from solver.importing.formats.source import Source
from solver.importing.layout.row_kinds import BUDGET
from solver.importing.notices import Notice
from solver.importing.reload.updates import with_origin
from solver.table import edits
from solver.table.origin import Plan
from solver.table.suggestions import with_role
from solver.table.table import Role, Table
from solver.text.decimals import total
from solver.text.numbers import read_cell, write_cell


@dataclass(frozen=True)
class Found:
    """What a source gives under a plan, with guessed roles. A Pabulib file needs nothing `detected`."""

    source: Source
    plan: Plan
    detected: Detected | None
    table: Table
    guessed: Table
    profiles: list[Profile]
    guesses: dict[int, Guess]
    proposals: list[Proposal]


def find(source: Source, plan: Plan) -> Found:
    if source.decision is not None:
        table = source.decision.table
        profiles = profiles_of(table)
        return Found(source, plan, None, table, table, profiles, {}, proposals_for(table, profiles))
    detected = detect(source, plan, sample=True)
    table = detected.table
    profiles = profiles_of(table)
    guesses = guess_roles(table, profiles, hidden=detected.hidden_columns)
    named = _with_roles(table, {column: guess for column, guess in guesses.items() if guess.role == "name"})
    # A choice among options is a decision even where nothing costs anything.
    if option_column(named, profiles) is not None:
        guesses = guess_roles(table, profiles, needs_cost=False, hidden=detected.hidden_columns)
    guessed = _with_roles(table, guesses)
    return Found(source, plan, detected, table, guessed, profiles, guesses, proposals_for(guessed, profiles))


def _with_roles(table: Table, guesses: dict[int, Guess]) -> Table:
    for column in table.columns:
        if column.id in guesses and guesses[column.id].role != "info":
            table = edits.set_role(table, column.id, guesses[column.id].role)
    return table


@dataclass(frozen=True)
class Preview:
    """The user's choices go by name, so that they outlast a change of plan."""

    found: Found
    roles: dict[str, Role] = field(default_factory=dict)  # by header, in the order given
    accepted: frozenset[tuple[str, ...]] = frozenset()  # the proposals' keys

    def with_role(self, column: int, role: Role) -> "Preview":
        name = self.table.column(column).name
        return replace(self, roles={key: each for key, each in self.roles.items() if key != name} | {name: role})

    def accepting(self, proposal: Proposal, accepted: bool) -> "Preview":
        """A proposal decides the roles of its own columns afresh."""
        own = {self.found.table.column(column).name for column in proposal.columns}
        roles = {name: role for name, role in self.roles.items() if name not in own or role in ("name", "id")}
        keys = self.accepted | {proposal.key} if accepted else self.accepted - {proposal.key}
        return replace(self, roles=roles, accepted=keys)

    @cached_property
    def table(self) -> Table:
        table = self.found.guessed
        for proposal in self.found.proposals:
            if proposal.key in self.accepted:
                table = proposal.apply(table)
        ids = {column.name: column.id for column in table.columns}
        for name, role in self.roles.items():
            if name in ids:
                table = with_role(table, ids[name], role)
        return replace(table, criteria=tuple(sorted(table.criteria, key=lambda c: table.column_at[c.column])))

    @cached_property
    def notices(self) -> list[Notice]:
        """The warnings first."""
        found, table = self.found, self.table
        notices = [*found.source.notices, *review.value_warnings(table)]
        if found.detected is not None:
            notices += (*found.detected.notices, *review.row_notices(found.detected, table))
            if "cost" not in self.roles.values():
                notices += cost_doubt(table, found.profiles)
            notices += passed_over(table, found.guesses)
        return sorted(notices, key=lambda notice: not notice.warning)

    @cached_property
    def stated_budget(self) -> str:
        """The amount under the cost in the table's budget line, if it has just one."""
        detected, table = self.found.detected, self.table
        if detected is None or table.cost_column not in detected.sources:
            return ""
        source, mark = detected.sources[table.cost_column], table.column(table.cost_column).decimal
        lines = [row for row, verdict in detected.verdicts.items() if verdict == BUDGET]
        amounts = {
            read_cell(detected.grid.cell(row, source), "point" if detected.grid.format(row, source) else mark)
            for row in lines
        }
        amounts.discard(total(table.values(table.cost_column)))  # a "Total budget" may only add up the costs
        amount = amounts.pop() if len(amounts) == 1 else ""
        return "" if isinstance(amount, str) else write_cell(amount, table.decimal)

    def finished(self, budget: str, blanks: str | None) -> Table:
        found = self.found
        table = self.table if blanks is None else edits.settle_blanks(self.table, blanks)
        plan = found.plan if found.detected is None else found.detected.settled
        return with_origin(replace(table, budget=budget), found.table, found.source.path, plan)
