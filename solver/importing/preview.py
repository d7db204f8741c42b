"""An import that is being looked at and corrected. Each correction gives a new one."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from solver.importing import review
from solver.importing.columns.profiles import Profile, profiles_of
from solver.importing.columns.proposals import Proposal, option_column, proposals_for
from solver.importing.columns.roles import MANY_BLANKS, Guess, cost_doubt, guess_roles, sense_of
from solver.importing.detecting import Detected, detect
from solver.importing.formats.source import Source
from solver.importing.layout.row_kinds import BUDGET
from solver.importing.notices import Notice
from solver.importing.options import stacking_proposals
from solver.importing.reload.updates import with_origin
from solver.problem import Sense
from solver.table import edits
from solver.table.columns import Numbers, ProjectCount, Rating, quoted
from solver.table.origin import Plan
from solver.table.suggestions import with_numeric, with_role
from solver.table.table import Role, Table
from solver.text.decimals import total
from solver.text.names import fold
from solver.text.numbers import read_cell, write_cell

MOST_GUESSED = 6  # criteria
COUNT = "Number of projects"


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
    asking: bool = False  # there are too many likely criteria to take them all

    @property
    def excess(self) -> int:
        return 0 if self.detected is None else self.detected.excess


class Offer(NamedTuple):
    """A column that could be a criterion."""

    header: str
    column: int | None
    sense: Sense
    taken: bool
    remark: str  # why it is unlikely to be one
    likely: bool = False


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
    candidates = [column for column, guess in guesses.items() if guess.role in ("max", "min")]
    asking = len(candidates) > MOST_GUESSED
    guessed = _with_roles(table, {c: guess for c, guess in guesses.items() if not (asking and c in candidates)})
    proposals = [*stacking_proposals(source, detected), *proposals_for(guessed, profiles)]
    return Found(source, plan, detected, table, guessed, profiles, guesses, proposals, asking)


def _with_roles(table: Table, guesses: dict[int, Guess]) -> Table:
    for column in table.columns:
        if column.id in guesses and guesses[column.id].role != "info":
            table = edits.set_role(table, column.id, guesses[column.id].role)
    return table


@dataclass(frozen=True)
class Preview:
    """The user's choices go by name, so that they outlast a change of plan."""

    found: Found
    roles: dict[Role, str | None] = field(default_factory=dict)  # the header of the name, the id and the cost
    criteria: dict[str, Sense | None] = field(default_factory=dict)  # by header
    accepted: frozenset[tuple[str, ...]] = frozenset()  # the proposals' keys

    def with_role(self, role: Role, header: str | None) -> "Preview":
        return replace(self, roles={key: each for key, each in self.roles.items() if key != role} | {role: header})

    def with_criteria(self, senses: dict[str, Sense | None]) -> "Preview":
        return replace(self, criteria=self.criteria | senses)

    def accepting(self, proposal: Proposal, accepted: bool) -> "Preview":
        """A proposal decides the roles of its own columns afresh."""
        own = {self.found.table.column(column).name for column in proposal.columns}
        return replace(
            self,
            roles={role: header for role, header in self.roles.items() if role != "cost" or header not in own},
            criteria={header: sense for header, sense in self.criteria.items() if header not in own},
            accepted=self.accepted | {proposal.key} if accepted else self.accepted - {proposal.key},
        )

    @cached_property
    def table(self) -> Table:
        table = self.found.guessed
        for proposal in self.found.proposals:
            if proposal.key in self.accepted:
                table = proposal.apply(table)
        if self.criteria.get(COUNT) and all(fold(column.name) != fold(COUNT) for column in table.columns):
            table = edits.add_calculated(table, COUNT, ProjectCount())
        ids = {column.name: column.id for column in table.columns}
        for role, header in self.roles.items():
            if header in ids:
                table = with_role(table, ids[header], role)
            elif header is None and (former := getattr(table, f"{role}_column")) is not None:
                table = edits.set_role(table, former, "info")
        for header, sense in self.criteria.items():
            if header in ids and ids[header] not in (table.name_column, table.id_column):
                table = edits.set_criterion(with_numeric(table, ids[header]) if sense else table, ids[header], sense)
        return replace(table, criteria=tuple(sorted(table.criteria, key=lambda c: table.column_at[c.column])))

    @cached_property
    def offers(self) -> list[Offer]:
        """The columns that could be criteria, the likely ones first, and then the number of projects."""
        table, profiles = self.table, {profile.id: profile for profile in self.found.profiles}
        offers = []
        for column in table.columns:
            profile, guess = profiles.get(column.id), self.found.guesses.get(column.id, Guess("info"))
            criterion, is_cost = table.criterion(column.id), column.id == table.cost_column
            has_numbers = profile is None or profile.numeric or profile.is_yes_or_no or column.kind != Numbers()
            is_other = column.kind == ProjectCount() or column.id in (table.name_column, table.id_column)
            if (has_numbers or guess.remark or criterion) and not is_other:
                sense = criterion.sense if criterion else "max" if profile is None or is_cost else sense_of(profile)
                likely = guess.role in ("max", "min") or self.found.guessed.criterion(column.id) is not None
                likely = (likely or isinstance(column.kind, Rating)) and not is_cost
                is_year = table.years is not None and column.id in table.years.columns
                remark = "is the cost" if is_cost else "is a yearly cost" if is_year else guess.remark
                offers.append(Offer(column.name, column.id, sense, criterion is not None, remark, likely))
        if all(fold(offer.header) != fold(COUNT) for offer in offers):
            counting = self.criteria.get(COUNT)
            offers.insert(0, Offer(COUNT, None, counting or "max", counting is not None, ""))
        return sorted(offers, key=lambda offer: (not offer.likely, offer.remark != MANY_BLANKS, bool(offer.remark)))

    @cached_property
    def cost_objection(self) -> str:
        """Why the column that is marked as the cost cannot be it."""
        table = self.table
        cost = next((profile for profile in self.found.profiles if profile.id == table.cost_column), None)
        if cost is None or cost.numeric or cost.has_digits or not cost.texts or table.column(cost.id).kind != Numbers():
            return ""
        return f'"{cost.name}" holds words, such as {quoted(cost.unreadable)}, so it cannot be the cost. Pick another.'

    @cached_property
    def notices(self) -> list[Notice]:
        """The warnings first."""
        found, table = self.found, self.table
        notices = [*found.source.notices, *review.value_warnings(table)]
        if found.detected is not None:
            notices += (*found.detected.notices, *review.row_notices(found.detected, table))
            if "cost" not in self.roles:
                notices += cost_doubt(table, found.profiles)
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
