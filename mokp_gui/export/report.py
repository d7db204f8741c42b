"""The decision as a PDF report."""

import datetime
import html
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSize, QSizeF, Qt, QUrl
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QImage,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
)

from mokp_gui import places
from mokp_gui.export.pictures import plot_image
from mokp_gui.plots.scene import Scene
from mokp_gui.widgets.parts import LEFT, RIGHT, shortened
from mokp_gui.widgets.theme import LIGHT
from solver.choice import explaining
from solver.choice.support import describe_support, supporting_weights
from solver.decimals import readable
from solver.exporting.export import Cell, Export
from solver.names import counted
from solver.project import shortlist

_WIDTH = 654  # of the text, in pixels at 96 dpi
_FOOTER = 30
_MOST_COLUMNS = 6
_NEW_PAGE = 'style="page-break-before: always"'
_STYLE = f"""
    h1 {{ font-size: 24px; margin: 0; }}
    h2 {{ font-size: 15px; color: {LIGHT.primary}; margin-top: 18px; margin-bottom: 5px; }}
    p {{ margin-top: 5px; margin-bottom: 5px; }}
    .muted {{ color: {LIGHT.muted}; }}
    table {{ border-collapse: collapse; margin-bottom: 6px; }}
    th {{ background: {LIGHT.window}; padding: 4px 6px; vertical-align: bottom; }}
    td {{ padding: 3px 6px; border-bottom: 1px solid {LIGHT.faded}; }}
    td.open {{ padding-bottom: 0; border-bottom: none; }}
    td.facts {{ padding-top: 0; font-size: 9px; color: {LIGHT.muted}; }}
"""


def report_pictures(scene: Scene) -> dict[str, QImage]:
    """Made in the window's thread. The rest of the report can be made in any."""
    return {
        kind: plot_image(kind, replace(scene, previous=None), (), QSize(820, height))
        for kind, height in (("scatter", 420), ("parallel", 360))
    }


def report_pdf(export: Export, title: str, pictures: dict[str, QImage]) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(96)  # the default of 1200 would garble sizes given in pixels
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(18, 16, 18, 12))  # millimetres
    writer.setTitle(title)
    writer.setCreator(places.TITLE)
    font = QFont()
    font.setPixelSize(11)
    document = QTextDocument(defaultFont=font, documentMargin=0, defaultStyleSheet=_STYLE)
    document.documentLayout().setPaintDevice(writer)
    for name, image in pictures.items():
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), image)
    document.setHtml(report_html(export, title))
    page = QSizeF(writer.width(), writer.height() - _FOOTER)
    document.setPageSize(page)
    footer = title if not export.caveats else f"Not an exact, current answer: see page 1 · {title}"
    context = QAbstractTextDocumentLayout.PaintContext()
    context.palette = QPalette(QColor("white"))
    with QPainter(writer) as painter:
        for number in range(document.pageCount()):
            if number:
                writer.newPage()
            context.clip = QRectF(0, number * page.height(), page.width(), page.height())
            painter.save()
            painter.translate(0, -context.clip.top())
            painter.setClipRect(context.clip)
            document.documentLayout().draw(painter, context)
            painter.restore()
            painter.setFont(font)
            painter.setPen(QColor(LIGHT.muted))
            line = QRectF(0, page.height() + 10, page.width(), _FOOTER - 10)
            painter.drawText(
                line, LEFT, painter.fontMetrics().elidedText(footer, Qt.TextElideMode.ElideRight, _WIDTH - 110)
            )
            painter.drawText(line, RIGHT, f"Page {number + 1} of {document.pageCount()}")
    return bytes(buffer.data().data())


def report_html(export: Export, title: str) -> str:
    parts = [f"<h1>{_text(title)}</h1>", _paragraph(f"Portfolio report · {datetime.date.today():%Y-%m-%d}", "muted")]
    if export.caveats:
        warning = "<br>".join(map(_text, export.caveats))
        parts.append(f'<table width="100%"><tr><td bgcolor="{LIGHT.warning}"><b>{warning}</b></td></tr></table>')
    return "".join([*parts, *_choice(export), *_place_on_front(export), *_shortlist(export), *_conditions(export)])


def _choice(export: Export) -> Iterable[str]:
    assert export.choice is not None
    space, project = export.space, export.result.project
    cost = space.decimals(space.steps_of(export.choice))[space.cost_axis]
    yield f"<h2>{_text(export.choice_title)}</h2>"
    budget = explaining.budget_use(export.front.problem, cost)
    yield _paragraph(
        f"{counted(int(export.choice.sum()), 'project')} of {len(export.choice):,}. Budget used: {budget}."
    )
    yield from _split(export.total_rows())
    position = space.position_of(export.choice)
    if position is not None:
        among = "feasible portfolio" if export.front.status == "complete" else "portfolio found so far"
        efficient = f"No {among} is better on one criterion without being worse on another."
        yield _paragraph(f"{efficient} {describe_support(space, supporting_weights(space, position))}")
    if export.current is not None:
        yield _paragraph(f"Current plan: {export.current.in_sentence}.")
    yield "<h2>Its projects</h2>"
    rows = export.project_rows(with_information=False)
    name = 0 if project.name_column is None else rows[0].index(project.column(project.name_column).name)
    facts = [
        " · ".join(f"{column}: {shortened(text, 90)}" for column, text in export.result.information(item).items())
        for item in export.choice.nonzero()[0].tolist()
    ]
    yield from _split([[line[name], *line[:name], *line[name + 1 :]] for line in rows], closing=True, facts=facts)


def _place_on_front(export: Export) -> Iterable[str]:
    yield f"<h2 {_NEW_PAGE}>Where it lies on the front</h2>"
    yield _paragraph(f"{export.summary()} Each point, and each line, is a portfolio that none of the others beats.")
    yield f'<p><img src="scatter" width="{_WIDTH}"></p>'
    yield _paragraph("Below, each axis is one total, and better is always up.")
    yield f'<p><img src="parallel" width="{_WIDTH}"></p>'


def _shortlist(export: Export) -> Iterable[str]:
    entries = export.shortlist
    if entries:
        yield f"<h2 {_NEW_PAGE}>Shortlist</h2>"
        lines = shortlist.comparison(export.result, entries)
        yield from _split(
            [["", *(e.name + " (chosen)" * e.chosen for e in entries)], *([n.title, *n.cells] for n in lines)]
        )
        yield from (f"<p><b>{_text(entry.name)}:</b> {_text(entry.note)}</p>" for entry in entries if entry.note)


def _conditions(export: Export) -> Iterable[str]:
    assert export.choice is not None
    problem = export.front.problem
    yield f"<h2 {'' if export.shortlist else _NEW_PAGE}>Budget, rules and filters</h2>"
    yield _paragraph(f"Budget: {readable(problem.budget)}.")
    off = [export.result.project.names[row.id] for row in export.result.project.rows if not row.enabled]
    lists = {"Rules": export.rules, "Filters": export.filters}
    extras = {"Use of the limits": explaining.limit_uses(problem, export.choice), "Projects switched off": off}
    for name, sentences in (lists | {name: some for name, some in extras.items() if some}).items():
        yield _paragraph(f"{name}:" if sentences else f"{name}: none.")
        if sentences:
            yield f"<ul style='margin-top: 0'>{''.join(f'<li>{_text(sentence)}</li>' for sentence in sentences)}</ul>"


def _text(cell: Cell) -> str:
    return html.escape(cell).replace("\n", "<br>") if isinstance(cell, str) else readable(Decimal(cell))


def _paragraph(text: str, look: str = "") -> str:
    return f'<p class="{look}">{_text(text)}</p>'


def _split(rows: Sequence[Sequence[Cell]], closing: bool = False, facts: Sequence[str] = ()) -> Iterable[str]:
    """A wide table as several, each with the first column."""
    count = len(rows[0]) - 1
    widest = max(len(_text(cell)) for line in rows[1:] for cell in line[1:])
    size = math.ceil(count / math.ceil(count / max(1, min(_MOST_COLUMNS, 72 // (widest + 1)))))
    for first in range(1, count + 1, size):
        yield _table([[line[0], *line[first : first + size]] for line in rows], closing, facts if first == 1 else ())


def _table(rows: Sequence[Sequence[Cell]], closing: bool = False, facts: Sequence[str] = ()) -> str:
    """`facts` go in small print under the rows. With `closing`, the last row is a total."""
    lines = []
    for at, (first, *rest) in enumerate(rows):
        tag = "th" if at == 0 or (closing and at == len(rows) - 1) else "td"
        fact = facts[at - 1] if 0 < at <= len(facts) else ""
        look = ' class="open"' if fact else ""
        cells = (f"<{tag}{look} align=right>{f'<nobr>{_text(c)}</nobr>' if at else _text(c)}</{tag}>" for c in rest)
        lines.append(f'<tr><{tag}{look} align=left width="28%">{_text(first)}</{tag}>{"".join(cells)}</tr>')
        if fact:
            lines.append(f'<tr><td class="facts" colspan="{len(rest) + 1}">{_text(fact)}</td></tr>')
    return f'<table width="100%"><thead>{lines[0]}</thead>{"".join(lines[1:])}</table>'
