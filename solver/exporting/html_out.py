"""The report as one HTML file, which fetches nothing."""

import base64
import hashlib
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from html import escape
from importlib.resources import files
from itertools import groupby

from solver.exporting import colours
from solver.exporting.blocks import (
    Amount,
    Bar,
    Block,
    Cell,
    Chart,
    Figures,
    Report,
    Section,
    TableBlock,
    Text,
    printable,
    text_of,
)
from solver.exporting.svg import draw
from solver.text.decimals import plain

_TAGS = {"title": "h1", "heading": "h3", "item": "li", "quote": "blockquote"}
_CHART_WIDTHS = {"wide": 660, "narrow": 340}
_MOST_ON_A_PHONE = 4  # columns. A wider table is shown there as a card for each row
_SEARCH = (
    '<search hidden><input type="search" aria-label="Search the projects" placeholder="Search the projects">'
    '<output aria-live="polite"></output></search>'
)


def as_html(report: Report, watch: Callable[[float], None] = lambda share: None) -> bytes:
    """The policy lets only our own script run, and forbids every request."""
    style, script = (files(__package__).joinpath(f"report.{kind}").read_text("utf-8") for kind in ("css", "js"))
    palette = "".join(f"--{name.lower()}:{value};" for name, value in vars(colours).items() if _is_colour(value))
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<link rel="icon" href="data:,">',
        f"<title>{_escaped(report.title)}</title>\n<style>\n:root{{{palette}}}\n{style}</style>\n</head>\n<body>\n<main>",
    ]
    for part in _body(report.sections):
        watch(0)
        lines.append(part)
    lines.append(f"</main>\n<script>{script}</script>\n</body>\n</html>\n")
    return "\n".join(lines).encode()


def _is_colour(value: object) -> bool:
    return isinstance(value, str) and value.startswith("#")


def _body(sections: Sequence[Section]) -> Iterator[str]:
    first, *others = sections
    yield '<section class="first">'
    yield from _blocks(first.blocks)
    links = (f'<a href="#part{at}">{_escaped(section.title)}</a>' for at, section in enumerate(others))
    yield f'<nav aria-label="Contents">{" ".join(links)}</nav>\n</section>'
    for appendix, run in groupby(enumerate(others), lambda pair: pair[1].appendix):
        yield f'<div class="appendices">{_SEARCH}' if appendix else "<div>"
        for at, section in run:
            yield f'<section id="part{at}">\n<h2>{_escaped(section.title)}</h2>'
            yield from _blocks(section.blocks)
            yield "</section>"
        yield "</div>"


def _blocks(blocks: Sequence[Block]) -> Iterator[str]:
    for is_list, run in groupby(blocks, lambda block: isinstance(block, Text) and block.look == "item"):
        yield from ["<ul>"] * is_list
        for block in run:
            yield from _block(block)
        yield from ["</ul>"] * is_list


def _block(block: Block) -> Iterator[str]:
    match block:
        case Text() if block.text:
            tag = _TAGS.get(block.look, "p")
            words = "<br>".join(map(_escaped, block.text.splitlines()))
            yield f'<{tag} class="{block.look}">{words}</{tag}>'
        case Figures():
            tiles = (f"<p><b>{_escaped(text_of(value))}</b> {_escaped(words)}</p>" for value, words in block.figures)
            yield f'<div class="figures">{"".join(tiles)}</div>'
        case Chart():
            for name, width in _CHART_WIDTHS.items():
                yield f'<figure class="{name}">{draw(block, width).svg}</figure>'
        case TableBlock():
            yield from _table(block)


def _table(table: TableBlock) -> Iterator[str]:
    looks = [
        ("number" if table.is_numeric(at) else "key" if at < table.keys else "words") + " own" * (at == table.highlight)
        for at in range(len(table.header))
    ]
    as_cards = table.of_projects or len(table.header) > _MOST_ON_A_PHONE
    titles = [_escaped(title) for title in table.header]

    def row(cells: Sequence[Cell], closing: bool = False) -> str:
        written = []
        for at, cell in enumerate(cells):
            about = f'class="{looks[at]}{" shaded" * (not closing and table.is_shaded(at, cell))}"'
            if as_cards and at >= table.keys and titles[at]:
                about += f' data-title="{titles[at]}"'
            if table.of_projects and isinstance(cell, Amount | Decimal | int):
                about += f' data-value="{plain(cell.value if isinstance(cell, Amount) else Decimal(cell))}"'
            written.append(f"<td {about}>{_bar(cell) if isinstance(cell, Bar) else _escaped(text_of(cell))}</td>")
        return f"<tr>{''.join(written)}</tr>"

    header = "".join(f'<th scope="col" class="{look}">{title}</th>' for look, title in zip(looks, titles, strict=True))
    kind = " ".join(["cards"] * as_cards + ["projects"] * table.of_projects)
    yield f'<div class="table"><table class="{kind}">\n<thead><tr>{header}</tr></thead>\n<tbody>'
    body = len(table.rows) - table.totals
    yield from map(row, table.rows[:body])
    yield "</tbody><tfoot>"
    yield from (row(cells, closing=True) for cells in table.rows[body:])
    yield "</tfoot></table></div>"


def _bar(bar: Bar) -> str:
    spans = (
        f'<i style="left:{start:.1%};width:{end - start:.1%};background:{colour}"></i>'
        for start, end, colour in bar.spans
    )
    return f'<span class="bar" aria-hidden="true">{"".join(spans)}</span>'


def _escaped(text: str) -> str:
    return escape(printable(text))
