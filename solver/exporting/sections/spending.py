"""Where the money goes, and when."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from solver.exporting.blocks import Amount, Bar, Block, Cell, TableBlock, Text, places_of, shown_places
from solver.exporting.columns import amounts_in
from solver.exporting.export import Export
from solver.exporting.sections.lists import paid_in, project_label
from solver.table.rules.bounds import Use
from solver.table.summaries import LATE_STARTS, Share, Spending, limit_uses, options_of, spend_by
from solver.text.decimals import EXACT, total
from solver.text.names import counted, isolated
from solver.text.units import Unit

_MOST_ROWS = 25  # of a table, unless the whole is asked for
_MOST_IN_TIMELINE = 10


def spending(export: Export, group: int | None, whole: bool) -> Iterator[Block]:
    """Each limit is shown once: beside its fund, group or year if it has one, and otherwise after those."""
    table, uses = export.table, limit_uses(export.table, export.chosen)
    if funds := [use for use in uses if use.kind == "fund"]:
        yield from _funds(export, funds)
    rest = [use for use in uses if use.kind != "fund"]
    splits = spend_by(table, export.chosen, group if group in table.column_at else None)
    for split in splits:
        limits = {share.name: [use for use in rest if _is_about(export, use, split, share)] for share in split.shares}
        rest = [use for use in rest if not any(use in own for own in limits.values())]
        yield _split(export, split, limits, whole)
    if splits:
        said = ["Dark bars are what is funded, pale ones what was requested, and an orange tick is a limit."] * (
            not whole
        )
        said += [LATE_STARTS] * any(way.delay for way in export.result.funding_of(export.chosen).values())
        said += ["Requests count every option of a project."] * bool(options_of(table))
        if any(column.split and column.name in {split.title for split in splits} for column in table.columns):
            said.append("A project in several groups counts once in each, and its cost is shared equally.")
        yield Text(" ".join(said), "small")
    if rest:
        shown = rest if whole else sorted(rest, key=lambda use: not use.broken)[:_MOST_ROWS]
        rows = [(use.title, _used(use), use.bounds_words + " (broken)" * use.broken, _use_bar(use)) for use in shown]
        yield TableBlock(["Limit", "Proposed", "Allowed", ""], rows)
        if len(shown) < len(rest):
            yield Text(f"The workbook has the other {counted(len(rest) - len(shown), 'limit')}.", "small")


def _funds(export: Export, uses: list[Use]) -> Iterator[Block]:
    table, choice = export.table, export.choice
    assert table.funds is not None and choice is not None
    costs, counts = table.values(table.cost_column), Counter(way.fund for way in choice.funding.values())
    money = amounts_in(table, table.cost_column, *(each or Decimal(0) for use in uses for each in (use.used, use.most)))
    rows: list[Sequence[Cell]] = []
    remaining = iter(uses)
    for fund in table.funds.funds:
        for (column, cap, _), use in zip(fund.caps(table), remaining, strict=False):
            used, amounts = use.used or Decimal(0), table.values(column)
            asked = total(amounts[project] for project in fund.eligible(table))
            count = counts[fund.name] if amounts == costs else ""
            left = money(EXACT.subtract(cap, used))
            rows.append([use.title, count, money(asked), money(used), money(cap), left, _use_bar(use)])
    spent, size = export.result.cost_of(export.chosen), table.funds.size
    closing: list[Cell] = [
        "Total",
        counts.total(),
        "",
        money(spent),
        money(size),
        money(EXACT.subtract(size, spent)),
        "",
    ]
    header = ["Fund", "Projects", "Eligible requests", "Funded", "Available", "Left", ""]
    yield TableBlock(header, [*rows, closing], totals=1, highlight=3)


def _is_about(export: Export, use: Use, split: Spending, share: Share) -> bool:
    """By the titles that limits give themselves."""
    table = export.table
    cost = "" if table.cost_column is None else isolated(table.column(table.cost_column).name)
    return use.title in (f"{cost} ({split.title}: {share.name})", isolated(share.name)) and use.used == share.amount


def _split(export: Export, split: Spending, limits: dict[str, list[Use]], whole: bool) -> TableBlock:
    floors = {
        name: max(each) for name, own in limits.items() if (each := [u.least for u in own if u.least is not None])
    }
    caps = {name: min(each) for name, own in limits.items() if (each := [u.most for u in own if u.most is not None])}
    bounds = {title: each for title, each in (("At least", floors), ("At most", caps)) if each}
    shares = list(split.shares)
    if not whole and len(shares) > _MOST_ROWS:
        shares.sort(key=lambda share: share.amount, reverse=True)
        shares[_MOST_ROWS - 1 :] = [_summed(f"{len(shares) - _MOST_ROWS + 1:,} others", shares[_MOST_ROWS - 1 :])]
    amounts = [*(share.amount for share in shares), *floors.values(), *caps.values()]
    money = amounts_in(export.table, export.table.cost_column, *amounts)
    longest = float(max([*amounts, *(share.requested for share in shares)], default=0)) or 1

    def figures(share: Share) -> list[Cell]:
        met = (
            Amount(Decimal(f"{share.amount / share.requested:.6f}"), Unit(suffix="%"), 0) if share.requested > 0 else ""
        )
        return [share.name, share.projects, share.requests, money(share.requested), money(share.amount), met]

    rows: list[Sequence[Cell]] = []
    for share in shares:
        limit, broken = (
            caps.get(share.name, floors.get(share.name)),
            any(use.broken for use in limits.get(share.name, ())),
        )
        tick = None if limit is None else float(limit) / longest
        bar = Bar(float(share.amount) / longest, float(share.requested) / longest, tick, broken)
        own = (money(each[share.name]) if share.name in each else "" for each in bounds.values())
        rows.append([share.name + " (limit broken)" * broken, *figures(share)[1:], *own, bar])
    closing = figures(_summed("Total", shares))
    # A project may be in several groups or years.
    closing[1:3] = export.result.count(export.chosen), len(export.result.rows)
    header = [split.title, "Projects", "Out of", "Requested", "Funded", "Share met", *bounds, ""]
    return TableBlock(header, [*rows, [*closing, *[""] * (len(bounds) + 1)]], totals=1, highlight=4)


def _summed(name: str, shares: Sequence[Share]) -> Share:
    amount, requested = total(each.amount for each in shares), total(each.requested for each in shares)
    return Share(name, amount, sum(each.projects for each in shares), requested, sum(each.requests for each in shares))


def _used(use: Use) -> Cell:
    if use.used is None:
        return use.used_words
    if use.is_mean:  # with the decimals that tell it from its bounds
        bounds = [each for each in (use.least, use.most) if each is not None]
        return Amount(Decimal(f"{use.used:.12g}"), use.unit, shown_places([use.used, *bounds], use.unit))
    return Amount(use.used, use.unit, places_of([use.used], use.unit))


def _use_bar(use: Use) -> Cell:
    limit = use.least if use.most is None else use.most
    if use.used is None or limit is None or limit <= 0 or use.used < 0:
        return ""
    longest = max(use.used, limit)
    return Bar(float(use.used / longest), None, float(limit / longest), use.broken)


def timeline(export: Export, whole: bool) -> Iterator[Block]:
    """The largest projects, in the order in which they start."""
    table, ways, paid = export.table, export.table.ways, paid_in(export, export.chosen)
    if table.years is None or not paid:
        return
    item_of = {int(ways.owner[item]): item for item in ways.taken(export.chosen).tolist()}
    by_size = sorted(paid, key=paid.__getitem__, reverse=True)
    most = len(paid) if whole or len(paid) <= _MOST_IN_TIMELINE + 1 else _MOST_IN_TIMELINE
    years = [ways.totals(column) for column in table.years.columns]
    money = amounts_in(table, table.years.columns[0], *(year[item] for year in years for item in item_of.values()))

    def row(title: str, projects: list[int]) -> list[Cell]:
        amounts = (total(year[item_of[each]] for each in projects) for year in years)
        late = [delay for each in projects if (delay := ways.way[item_of[each]].delay)]
        words = f"{len(late):,} late" if len(projects) > 1 else f"{counted(sum(late), 'year')} late"
        return [title, *(money(amount) if amount else "" for amount in amounts), words * bool(late)]

    shown = sorted(by_size[:most], key=lambda project: ways.span(item_of[project]).start)
    rows = [row(project_label(export, project), [project]) for project in shown]
    if rest := by_size[most:]:
        rows.append(row(counted(len(rest), "smaller project"), rest))
    rows.append(row("Total", by_size))
    width = len(years) + 1 + bool(rows[-1][-1])
    header = ["Project", *table.years.names(table), "Start"][:width]
    yield TableBlock(header, [each[:width] for each in rows], totals=1, shaded=range(1, len(years) + 1))
