"""Notices columns that could be more than information, and says how to use each."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from solver.importing import words
from solver.importing.columns.doubts import is_written_once, several_groups
from solver.importing.columns.profiles import Profile, sums_among, yearly_costs
from solver.importing.columns.roles import sense_of
from solver.importing.notices import Notice
from solver.table import edits, rules
from solver.table.columns import Numbers, Rating, quoted
from solver.table.origin import Plan
from solver.table.ratings import proposed_scale
from solver.table.table import Table
from solver.text.names import counted, fold, listing
from solver.text.numbers import is_missing, yes_or_no
from solver.text.shell import command_line

_DO_NOTHING = re.compile(r"\b(do nothing|no action|status quo|none|bau|business as usual|baseline|as is)\b")


@dataclass(frozen=True)
class Proposal:
    finding: str
    action: str  # in the window
    flags: tuple[str, ...]
    apply: Callable[[Table], Table]
    columns: tuple[int, ...]
    step: Callable[[Plan], Plan] | None = None  # for one that changes how the table is read

    @property
    def key(self) -> tuple[str, ...]:
        """It stays the same while the reading of the table is corrected."""
        return self.flags[:2]

    @property
    def notice(self) -> Notice:
        return Notice(self.finding, f"To use that, add {command_line(self.flags)}")


def proposals_for(table: Table, profiles: list[Profile]) -> list[Proposal]:
    """For a project with its roles. What it uses already is not proposed."""
    used = {column for rule in table.rules for column in rule.used_columns if column not in rule.number_columns}
    free = [p for p in profiles if p.id not in used and p.column.kind == Numbers()]
    phases = _phase_column(table, profiles)
    options = None if table.option_rules or phases else option_column(table, profiles)
    groups = [rule.column for rule in table.option_rules] + ([] if options is None else [options.id])
    found = list(_yearly(table, profiles))
    if options is not None:
        found.append(_options(table, options, profiles))
    if phases is not None and phases.id not in used:
        found.append(_together(table, phases))
    found += filter(None, (_grouping(table, profile) for profile in profiles if profile.id not in used))
    for profile in (p for p in free if p.id not in (table.name_column, table.id_column, *groups)):
        if proposal := _needs(table, profile) or _flag(table, profile, groups) or _rating(table, profile):
            found.append(proposal)
    return found


def _yearly(table: Table, profiles: list[Profile]) -> Iterator[Proposal]:
    """The series that holds the cost, or the only one, becomes the years. Any other can be added up."""
    combined = {part for column in table.columns for part in column.kind.parts}
    limited = {column for rule in table.rules for column in rule.number_columns}
    series = yearly_costs(profiles)
    for stem, parts in series.items():
        ids = tuple(part.id for part in parts)
        if combined & set(ids) or (table.unlimited and limited >= set(ids)):
            continue
        if table.years is None and (table.cost_column in ids or (len(series) == 1 and table.cost_column is not None)):
            yield _years(table, parts)
        elif table.years is None or table.years.columns != ids:
            added = sums_among([*parts, *(p for p in profiles if p.numeric and p.series is None)][:60]).values()
            yield from () if parts in added else (_sum(table, stem, parts),)


def _years(table: Table, parts: list[Profile]) -> Proposal:
    ids, span = tuple(part.id for part in parts), f'"{parts[0].name}" to "{parts[-1].name}"'
    cost, as_cost = table.column(table.cost_column or 0).name, table.cost_column in ids
    return Proposal(
        f"{span} look like yearly costs" + f', but only "{cost}" is the cost' * as_cost + ".",
        f"{span} look like yearly costs: use them as years" + ", and their sum as the cost" * as_cost,
        ("--years", *(part.name for part in parts), *("--cost", cost) * (not as_cost)),
        partial(edits.with_years, columns=ids, as_cost=as_cost),
        ids,
    )


def _sum(table: Table, stem: str, parts: list[Profile]) -> Proposal:
    ids, span = tuple(part.id for part in parts), f'"{parts[0].name}" to "{parts[-1].name}"'
    kept = " ".join(word for word in parts[0].name.split() if all(word in part.name.split() for part in parts))
    name = f"Total {kept or stem or 'of the years'}"
    if any(fold(column.name) == fold(name) for column in table.columns):
        name += " (all years)"
    blanks = any(is_missing(text) for column in ids for text in table.texts(column))
    return Proposal(
        f"{span} look like yearly costs.",
        f'Add up {span} as "{name}"' + ". A blank is 0" * blanks,
        ("--combine", f"{name}=" + "+".join(f"[{part.name}]" for part in parts), *("--blank", "zero") * blanks),
        partial(_add_total, name=name, parts=ids),
        ids,
    )


def _add_total(table: Table, name: str, parts: tuple[int, ...]) -> Table:
    cells = ((row, part, text) for part in parts for row, text in zip(table.row_at, table.texts(part), strict=True))
    table = edits.set_cells(table, {(row, part): "0" for row, part, text in cells if text in ("", "-", "–")})
    return edits.add_combined(table, name, [(part, "1") for part in parts])


def _phase_column(table: Table, profiles: list[Profile]) -> Profile | None:
    """A column whose repeated values join the rows of one project, which differ in their phase or fund."""
    parts = [table.column_at[p.id] for p in profiles if p.says(words.PHASE) and (p.label or not p.numeric)]
    keys = [p for p in profiles if p.says(words.ID) or words.SUBJECT.fullmatch(p.words) or p.id == table.name_column]
    if not parts or any(profile.says(words.OPTION) for profile in profiles if not profile.numeric):
        return None
    for key in (key for key in keys[:5] if table.column_at[key.id] not in parts and not key.says(words.KIND)):
        groups = [items for items in table.groups(key.id).values() if len(items) > 1]
        kinds = [{tuple(table.active_rows[item].cells[at] for at in parts) for item in items} for items in groups]
        apart = sum(len(kind) > 1 for kind in kinds)
        if len(groups) > 1 and apart > 0.8 * len(groups) and sum(map(len, groups)) < 30 * len(groups):
            return key
    return None


def _together(table: Table, key: Profile) -> Proposal:
    return Proposal(
        f'Rows that share a "{key.name}" look like parts of one project.',
        f'Fund the rows that share a "{key.name}" all or none ({counted(len(table.groups(key.id)), "group")})',
        ("--together-per", key.name),
        partial(edits.add_rules, rules=[rules.TogetherPer(key.id)]),
        (),
    )


def _grouping(table: Table, profile: Profile) -> Proposal | None:
    """For a column of groups that is written once for each, or lists several in a cell."""
    if (profile.numeric and not profile.label) or profile.is_yes_or_no or profile.says(words.PREREQUISITE):
        return None
    name, texts = profile.name, [row.cells[table.column_at[profile.id]] for row in table.active_rows]
    leads = table.column_at[profile.id] <= table.column_at.get(table.name_column or 0, 0) or profile.id == 0
    if (leads or profile.says(words.GROUP)) and is_written_once(texts) and 4 * texts.count("") >= len(texts):
        return Proposal(
            f'"{name}" seems to be written once for each group.',
            f'Give each blank in "{name}" the value above it ({counted(texts.count(""), "row")})',
            ("--fill-down", name),
            lambda same: same,
            (),
            lambda plan: replace(plan, fill_down=(*plan.fill_down, name)),
        )
    worded = (
        profile.id == table.name_column
        or profile.column.split
        or not (profile.says(words.GROUP) or profile.variety < 0.3)
    )
    if not worded and (cells := several_groups(texts)):
        return Proposal(
            f'"{name}" seems to list several groups in a cell, as in {quoted(cells[0])}.',
            f'Share a project among the groups that "{name}" lists, as in {quoted(cells[0])}',
            ("--split", name),
            partial(edits.set_split, column=profile.id),
            (),
        )
    return None


def option_column(table: Table, profiles: list[Profile]) -> Profile | None:
    """A column whose repeated values join rows that are options of one project."""
    labels = [
        p for p in profiles if p.texts and (not p.numeric or p.label or p.says(words.OPTION) or p.says(words.SUBJECT))
    ]
    for profile in labels[:30]:
        groups = [items for items in table.groups(profile.id).values() if len(items) > 1]
        if not groups or profile.says(words.PREREQUISITE) or profile.is_yes_or_no:
            continue
        if profile.says(words.OPTION_GROUP):
            return profile
        members = sum(map(len, groups))
        if len(groups) < 2 or members > 15 * len(groups) or profile.says(words.OPTION):
            continue
        own_name = profile.id == table.name_column
        if (
            not own_name
            and members <= 5 * len(groups)
            and (words.SUBJECT.fullmatch(profile.words) or profile.words == "group")
        ):
            return profile
        # Otherwise another column must name the options: each once in a group, and the same ones in many groups.
        for other in (p for p in labels[:30] if p is not profile and p.says(words.OPTION)):
            texts = [row.cells[table.column_at[other.id]] for row in table.active_rows]
            apart = all(len({texts[item] for item in items}) == len(items) for items in groups)
            shared = len({texts[item] for items in groups for item in items}) < 0.75 * members
            if apart and (shared or words.SUBJECT.fullmatch(profile.words)):
                return profile
    return None


def _options(table: Table, profile: Profile, profiles: list[Profile]) -> Proposal:
    """Where leaving things as they are is an option itself, one must be chosen."""
    texts = (text for other in profiles if other.says(words.OPTION) for text in other.texts)
    exactly = table.cost_column is None or any(_DO_NOTHING.search(words.words_of(text)) for text in texts)
    count = counted(len(table.groups(profile.id)), "group")
    return Proposal(
        f'Rows that share a "{profile.name}" look like options of one project.',
        f'Choose {"exactly" if exactly else "at most"} one option for each "{profile.name}" ({count})',
        ("--exactly-one-per" if exactly else "--at-most-one-per", profile.name),
        partial(edits.add_rules, rules=[rules.Options(profile.id, exactly)]),
        (profile.id,),
    )


def _needs(table: Table, profile: Profile) -> Proposal | None:
    named = profile.says(words.PREREQUISITE)
    if profile.numeric and not named:
        return None
    cells = [(row, text) for row, text in zip(table.row_at, table.texts(profile.id), strict=True) if text]
    cells = [(row, text) for row, text in cells if not is_missing(text)]
    entries = [
        (row, part) for row, text in cells[:200] for part in ([text] if table.matches(text) else re.split("[,;]", text))
    ]
    known = sum(any(other != row for other in table.matches(part)) for row, part in entries)
    if not entries or known < (0.5 if named else 0.9) * len(entries) or (not named and known < 2):
        return None
    if re.search(r"exclu|conflict|incompat|instead|alternat|replace", profile.words):
        return None
    return Proposal(
        f'"{profile.name}" looks like a list of the projects that each one requires.',
        f'Fund a project only with those it lists in "{profile.name}" ({counted(len(cells), "project")})',
        ("--requires-from", profile.name),
        partial(edits.add_rules, rules=[rules.NeedsFrom(profile.id)]),
        (profile.id,),
    )


def _flag(table: Table, profile: Profile, groups: list[int]) -> Proposal | None:
    inside, outside, funded = (profile.says(each) for each in (words.MANDATORY, words.EXCLUDED, words.FUNDED))
    if not (inside or outside or funded) or profile.id in table.number_columns or not profile.is_yes_or_no:
        return None
    marked = [at for at, text in enumerate(table.texts(profile.id)) if yes_or_no(text)]
    count = counted(len(marked), "project")
    if not inside and not outside:
        action = f'Compare with the current plan in "{profile.name}" ({count})'
        apply = partial(edits.current_from_column, column=profile.id)
        finding = f'"{profile.name}" looks like a current plan.'
        return None if table.current else Proposal(finding, action, ("--current", profile.name), apply, (profile.id,))
    # A yes on several options speaks of their project. They cannot all be funded.
    for texts in map(table.texts, groups):
        keys = [fold(texts[at]) for at in marked if texts[at]]
        if inside and len(set(keys)) < len(keys):
            return None
    return Proposal(
        f'"{profile.name}" looks like the projects that {"must" if inside else "must not"} be funded.',
        f'{"Always" if inside else "Never"} fund those with a yes in "{profile.name}" ({count})',
        ("--include-from" if inside else "--exclude-from", profile.name),
        partial(edits.add_rules, rules=[rules.LocksFrom(profile.id, inside)]),
        (profile.id,),
    )


def _rating(table: Table, profile: Profile) -> Proposal | None:
    scale = None if profile.numeric or len(set(profile.texts)) > 30 else proposed_scale(table.texts(profile.id))
    if scale is None:
        return None
    sense = sense_of(profile)

    def apply(table: Table) -> Table:
        table = edits.set_kind(table, profile.id, Rating(scale))
        return edits.set_role(table, profile.id, sense) if table.role(profile.id) == "info" else table

    pairs = [f"{word}={number}" for word, number in scale]
    role = (f"--{sense}", profile.name) if table.role(profile.id) == "info" else ()
    return Proposal(
        f'"{profile.name}" looks like a rating.',
        f'Score "{profile.name}" as a criterion: {listing([pair.replace("=", " ") for pair in pairs], most=6)}',
        ("--rating", f"{profile.name}:{','.join(pairs)}", *role),
        apply,
        (profile.id,),
    )
