"""Solves apart the decisions that share no row. The front of each part then becomes one decision."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.labeling.exact.bounded import BoundedSearch
from solver.labeling.exact.search import LayerDone
from solver.labeling.exact.stretches import StretchedSearch
from solver.labeling.presolve.decisions import Decisions, Option


class PartedSearch(StretchedSearch):
    """An efficient portfolio is efficient in each part, and ties add up, so no portfolio of the front is lost."""

    def run(self) -> Iterator[LayerDone]:
        whole = self.decisions
        part_of = parts_of(whole)
        if whole.possible and whole.rows and part_of.any():
            groups: list[list[Option]] = []
            for part in sorted(set(part_of.tolist())):
                inside = part_of == part
                rows = tuple(row for row in whole.rows if inside[whole.owners[row.items[0]]])
                if not rows:
                    groups.append(whole.options_of(part))
                    continue
                alone = replace(whole, knapsack=replace(whole.knapsack, floors=()), rows=rows)
                search = BoundedSearch(alone.only(inside[whole.owners]), self.pool)
                done = int(np.count_nonzero(part_of < part))
                for step in search.run():
                    self.max_labels = max(self.max_labels, step.labels)
                    yield LayerDone(done + step.layer, len(whole), step.labels)
                if not len(search.found):
                    return
                groups.append([tuple(np.flatnonzero(chosen & ~whole.taken).tolist()) for chosen in search.found])
            self.decisions = replace(Decisions.of(whole.knapsack, groups, ()), taken=whole.taken).settled()
        yield from super().run()


def parts_of(decisions: Decisions) -> np.ndarray:
    """(decisions,) the first decision that each is joined to by rows."""
    part_of = np.arange(len(decisions))
    for row in decisions.rows:
        joined = np.zeros(len(decisions), np.bool_)
        joined[part_of[decisions.touched(row)]] = True
        part_of[joined[part_of]] = joined.argmax() if joined.any() else 0
    return part_of
