"""The sections that follow page one."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from solver.choice.explaining import holding_counts
from solver.exporting.blocks import Amount, Bar, Block, Cell, Picture, TableBlock, Text, places_of, text_of
from solver.exporting.columns import amounts_in
from solver.exporting.comparing import comparison
from solver.exporting.export import Export
from solver.exporting.rows import has_means, key_columns, option_columns, project_column
from solver.exporting.summary import LONGEST_NOTE, MOST_ALTERNATIVES, project_list
from solver.questions.reasons import unfunded_reasons
from solver.session.shortlist import current_plan
from solver.table.columns import Combined, Rating
from solver.table.rules.bounds import Use
from solver.table.summaries import limit_uses, options_of, spend_by
from solver.text.amounts import whole_percent
from solver.text.decimals import total
from solver.text.names import counted
from solver.text.units import Unit

_MOST_CHANGES = 12


def spending(export: Export, group: int | None = None) -> Iterator[Block]:
    money = amounts_in(export.table, export.table.cost_column)
    group = group if group in export.table.column_at else None
    for split in spend_by(export.table, export.chosen, group):
        amounts = [share.amount for share in split.shares]
        whole, largest = total(amounts), max(amounts, default=0)
        rows: list[Sequence[Cell]] = [
            [share.name, share.projects, money(share.amount), _share(share.amount, whole), _bar(share.amount, largest)]
            for share in split.shares
        ]
        count = sum(share.projects for share in split.shares)  # a project may spend in several years
        rows.append(["Total", count if count == export.result.count(export.chosen) else "", money(whole), "", ""])
        yield TableBlock([split.title, "Projects", "Spend", "Share", ""], rows, totals=1)


def _share(part: Decimal, whole: Decimal) -> Cell:
    return Amount(Decimal(f"{part / whole:.6f}"), Unit(suffix="%"), 1) if whole > 0 else ""


def _bar(part: Decimal, largest: Decimal | int) -> Cell:
    return Bar(float(part / largest)) if largest > 0 else ""


def funded(export: Export, columns: Sequence[int]) -> Iterator[Block]:
    items = export.result.projects_in(export.chosen)
    if not items:
        yield Text("No project is funded.")
        return
    keys = key_columns(export, items)
    cells = [*keys, *option_columns(export, items), *(project_column(export, column, items) for column in columns)]
    header, *rows = zip(*cells, strict=True)
    totals = 2 if has_means(rows[-1]) else 1
    yield TableBlock(list(map(text_of, header)), rows[: len(items) + totals], len(keys), totals)


def unfunded(export: Export, columns: Sequence[int]) -> Iterator[Block]:
    """Of the columns, it keeps the cost and what describes a project, to leave room for the reason."""
    table, result = export.table, export.result
    options, chosen = options_of(table), set(result.funding_of(export.chosen))
    reasons = unfunded_reasons(result, export.chosen, export.effort)
    settled = {row for funded_row in chosen & options.keys() for row in options[funded_row].rows}
    items = [item for item in reasons if result.rows[item].id not in settled]
    if items:
        about = (
            "The nearest listed portfolio is the one, of those compared, whose largest loss against the proposal "
            "is least. One that is not listed may come nearer."
        )
        count = len(export.space)
        if count > 1:
            about += f" Beside each reason is the share of the {count:,} listed that fund the project."
        yield Text(about, "small", leads_in=True)
        keys = key_columns(export, items)
        kept = [column for column in columns if column == table.cost_column or column not in table.number_columns]
        cells = [column[:-2] for column in (*keys, *(project_column(export, column, items) for column in kept))]
        if count > 1:
            holders = holding_counts(export.space, np.ones(count, np.bool_)).tolist()
            cells.append(["Portfolios funding it", *(_often(holders[item], count) for item in items)])
        header, *rows = zip(*cells, ["Why not", *(reasons[item] for item in items)], strict=True)
        yield TableBlock(list(map(text_of, header)), rows, len(keys))
    if len(items) < len(reasons):
        yield Text(f"Not listed: {counted(len(reasons) - len(items), 'other option')} of the funded projects.")
    if off := [table.label(row.id) for row in table.rows if not row.enabled]:
        yield Text(f"Switched off, and so not considered: {'; '.join(off)}.")


def _often(holders: int, count: int) -> Cell:
    words = whole_percent(holders / count)
    return Amount(Decimal(f"{holders / count:.4f}"), Unit(suffix="%"), 0) if words[0].isdigit() else words


def shortlist(export: Export) -> Iterator[Block]:
    """What page one has no room for: the rest of the comparison, the notes, and the projects that differ."""
    assert export.entry is not None
    own, decision = set(export.entry.funding), export.decision
    others = [*current_plan(decision), *(entry for entry in decision.shortlist if set(entry.funding) != own)]
    if len(others) > MOST_ALTERNATIVES:
        yield comparison(export, others)
    if len(export.entry.note.strip()) > LONGEST_NOTE:
        yield Text(f"{export.entry.name} (proposed)", "heading")
        yield Text(export.entry.note, "quote")
    for entry in others:
        yield Text(entry.name, "heading")
        yield Text(entry.note, "quote")
        yield Text(f"{export.judgement(entry.funding)}.", leads_in=True)
        yield from _changes(export, export.chosen, export.result.chosen(entry.funding))


def _changes(export: Export, own: np.ndarray, other: np.ndarray) -> Iterator[Block]:
    """The dearest of the projects that another portfolio adds, and of those that it drops."""
    costs = export.table.values(export.table.cost_column)
    for verb, moved in (("adds", other > own), ("drops", other < own)):
        items = sorted(export.result.projects_in(moved), key=costs.__getitem__, reverse=True)
        if items:
            some = ", such as these" if len(items) > _MOST_CHANGES else ""
            title = f"It {verb} {counted(len(items), 'project')}{some}"
            yield project_list(export, title, items[:_MOST_CHANGES])


def plots(export: Export) -> Iterator[Block]:
    if len(export.space) > 1:
        yield Text("Each point is a portfolio that none of the others beats on every criterion.", leads_in=True)
        yield Picture("scatter")
        yield Text(
            "Each line is one of those portfolios. Each axis is a total, and better is always up.", leads_in=True
        )
        yield Picture("parallel")


def conditions(export: Export) -> Iterator[Block]:
    yield Text(f"{export.budget_words}.", "item")
    yield from (Text(f"{rule}.", "item") for rule in export.rules)
    if uses := limit_uses(export.table, export.chosen):
        yield Text("Use of the limits", "heading")
        rows = [(use.title, _used(use), use.bounds_words + " (broken)" * use.broken) for use in uses]
        yield TableBlock(["Limit", "Proposed", "Allowed"], rows)
    if export.filters:
        yield Text("Filters", "heading")
        yield Text("These only hid portfolios from view while the choice was made.", leads_in=True)
        yield from (Text(words, "item") for words in export.filters)


def _used(use: Use) -> Cell:
    if use.used is None or use.is_mean:
        return use.used_words
    return Amount(use.used, use.unit, places_of([use.used], use.unit))


def method(export: Export) -> Iterator[Block]:
    space, table = export.space, export.table
    yield Text(
        "A portfolio is a set of whole projects, and its totals are sums over them. One portfolio beats another "
        "if it is as good on every criterion and better on at least one. A portfolio that none can beat is called "
        "efficient. Choosing among those is a matter of priorities, which no calculation settles."
    )
    search = "ran to its end, so every efficient result is among those compared"
    if space.front.status == "partial":
        search = "did not run to its end, so efficient portfolios may be missing; page one says what is proven"
    yield Text(f"The portfolios were found by labeling, a form of dynamic programming. The search {search}.")
    if export.ranking.by:
        yield Text(f"For the {export.ranking.by}, each criterion is scaled from its worst to its best total.")
    yield from (
        Text(f"{column.name}: {words}.", "item") for column in table.columns if (words := _made_of(export, column.id))
    )
    yield Text(
        "Every claim holds for the numbers in the table. If those are estimates, so are the totals. "
        "Long decimals are shown rounded; the workbook has every digit."
    )


def _made_of(export: Export, column: int) -> str:
    """How the numbers of a rating or a combined column come about."""
    table = export.table
    kind = table.column(column).kind
    if column not in table.number_columns:
        return ""
    if isinstance(kind, Rating):
        return ", ".join(f"{word} counts {number}" for word, number in kind.scale)
    if isinstance(kind, Combined):
        return " + ".join(f"{'' if w == '1' else w + ' × '}{table.column(part).name}" for part, w in kind.terms)
    return ""
