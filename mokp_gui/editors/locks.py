"""The menu entries that lock projects in or out, and pin how one is funded."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu

from mokp_gui.document.document import Document
from mokp_gui.widgets.parts import add_switch, caption
from solver.table import edits
from solver.table.rules import Pin
from solver.table.way_words import delay_words
from solver.text.amounts import percent
from solver.text.decimals import plain


def add_lock_actions(menu: QMenu, document: Document, ids: list[int]) -> None:
    menu.addAction("Lock in", lambda: document.edit("lock", edits.set_lock(document.table, ids, "include")))
    menu.addAction("Lock out", lambda: document.edit("lock", edits.set_lock(document.table, ids, "exclude")))
    menu.addAction("Unlock", lambda: document.edit("lock", edits.set_lock(document.table, ids, None)))


def add_pin_actions(menu: QMenu, document: Document, row: int) -> None:
    """For whichever of its fund, start and level the project has a choice."""
    table = document.table
    if row not in table.item_at:
        return
    project = table.item_at[row]
    pin = next((rule for rule in table.active_rules if isinstance(rule, Pin) and rule.row == row), Pin(row))
    funds = table.funds.names_for(table)[project] if table.funds else []
    shares = table.levels.shares_for(table)[project] if table.levels else []
    starts: dict[Any, str] = {}
    if (years := table.years) and (span := years.spans(table)[project]):
        delays = range(years.delays(table)[project] + 1)
        starts = {delay: f"{years.names(table)[span.start + delay]}, {delay_words(delay)}" for delay in delays}
    choices: dict[tuple[str, str], dict[Any, str]] = {
        ("Pay from", "fund"): {name: name for name in funds},
        ("Start in", "delay"): starts,
        ("Fund at", "share"): {plain(share): percent(share, digits=6) for share in shares},
    }
    for (title, part), options in choices.items():
        if len(options) > 1 or getattr(pin, part) is not None:
            submenu = menu.addMenu(title)
            for value, words in {None: "Whichever is best", **options}.items():
                pinned = edits.with_pin(table, replace(pin, **{part: value}))
                add_switch(
                    submenu, caption(words), partial(document.edit, "the pin", pinned), value == getattr(pin, part)
                )
