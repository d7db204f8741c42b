"""The kernel of narrow labeling. Each label is a whole portfolio, which may overrun a row at a rising fine."""

import numpy as np

from solver.labeling.presolve.decisions import fill_slacks
from solver.labeling.runtime.jit import helper, kernel

GRAIN = 4  # runs: the least that a thread takes on
RECORD = 8
# A label's record: its rank, value, priced slack, priced overrun, rows overrun, origin, and where its slacks are.
_RANK, _VALUE, _ROOM, _EXCESS, _BROKEN, _PARENT, _OPTION, _SLOT = range(RECORD)
_ATTEMPTS = 4


@kernel(
    "void(i8, i8, f8[:, ::1], f8[:, ::1], i8[:, ::1], i8[::1], i8[::1], i8[::1], i8[::1], i8[:, ::1], i8[::1], f8[::1],"
    " f8[:, :, :, ::1], i8[:, :, ::1], i8[:, ::1], b1[::1])"
)
def reconsider(
    first: int,
    last: int,
    values: np.ndarray,
    prices: np.ndarray,
    cores: np.ndarray,
    stages: np.ndarray,
    dues: np.ndarray,
    starts: np.ndarray,
    use_starts: np.ndarray,
    uses: np.ndarray,
    limits: np.ndarray,
    fines: np.ndarray,
    all_records: np.ndarray,
    all_slacks: np.ndarray,
    picks: np.ndarray,
    feasible: np.ndarray,
) -> None:
    """Change each run's `picks` on its core, which `stages` divides. `dues` is the stage that must meet each row."""
    records, slacks = all_records[first // GRAIN], all_slacks[first // GRAIN]
    width = records.shape[1] - 1  # a layer's last record is the child that is being tried
    changed, changes, claims, settled = slacks[width], slacks[width + 1], slacks[width + 2], slacks[width + 3]
    for run in range(first, last):
        fill_slacks(settled, limits, use_starts, uses, picks[run])
        stage = attempt = 0
        while stage < len(stages) - 1 and attempt < _ATTEMPTS:
            core, source = cores[run, stages[stage] : stages[stage + 1]], records[0, 0]
            for column in range(RECORD):
                source[column] = 0.0
            for row in range(len(limits)):
                slacks[0, row] = settled[row]
                if dues[row] == stage or (dues[row] < stage and settled[row] < 0):
                    _move(source, 0, settled[row], prices[run, row], fines[row], True)
            layers = len(core) * (source[_ROOM] > 0 or source[_BROKEN] > 0)
            count, best_value, best_layer, best_parent, best_option = 1, -np.inf, -1, 0, 0
            for layer in range(layers):
                decision, parents, children, kept = core[layer], records[layer], records[layer + 1], 0
                held, child = picks[run, decision], children[width]
                # Slack is worth less, and overrunning costs more, as fewer decisions remain to put them right.
                worth, fine = 0.95 - 0.5 * layer / layers, (1.05 + layer / layers) * (1 + 3 * attempt**3)
                for option in range(starts[decision], starts[decision + 1]):
                    moved = _difference(use_starts, uses, held, option, changed, changes)
                    for parent in range(count):
                        for column in range(RECORD):
                            child[column] = parents[parent, column]
                        for at in range(moved):
                            row, slack = changed[at], slacks[int(child[_SLOT]), changed[at]]
                            _move(child, slack, slack + changes[at], prices[run, row], fines[row], dues[row] <= stage)
                        child[_VALUE] += values[run, option] - values[run, held]
                        child[_RANK] = child[_VALUE] + worth * child[_ROOM] - fine * child[_EXCESS]
                        child[_PARENT], child[_OPTION] = parent, option
                        if child[_BROKEN] == 0 and child[_VALUE] > best_value:
                            best_value, best_layer, best_parent, best_option = child[_VALUE], layer, parent, option
                        kept = _insert(children, kept)
                count = kept
                _own_slots(children[:count], slacks[:width], len(limits), claims)
                for child in children[:count]:
                    for at in range(_difference(use_starts, uses, held, int(child[_OPTION]), changed, changes)):
                        slacks[int(child[_SLOT]), changed[at]] += changes[at]
            if best_layer >= 0 or source[_BROKEN] == 0:
                stage, attempt = stage + 1, 0
            else:  # the next attempt starts from the best ranked label
                attempt, best_layer = attempt + 1, layers - 1
                best_parent, best_option = int(records[layers, 0, _PARENT]), int(records[layers, 0, _OPTION])
            for layer in range(best_layer, -1, -1):
                for at in range(_difference(use_starts, uses, picks[run, core[layer]], best_option, changed, changes)):
                    settled[changed[at]] += changes[at]
                picks[run, core[layer]] = best_option
                best_option = int(records[layer, best_parent, _OPTION])
                best_parent = int(records[layer, best_parent, _PARENT])
        feasible[run] = True
        for row in range(len(limits)):
            feasible[run] &= settled[row] >= 0


@helper
def _move(record: np.ndarray, old: int, new: int, price: float, fine: float, due: bool) -> None:
    """Account for a change in one row's slack. Until the row is due, its slack trades near its price."""
    room, overrun = max(new, 0) - max(old, 0), min(old, 0) - min(new, 0)
    if due:
        record[_ROOM] += price * room
        record[_EXCESS] += (price + fine) * overrun
        record[_BROKEN] += int(new < 0) - int(old < 0)
    else:
        record[_VALUE] += 0.97 * price * room - (price + fine) * overrun


@helper
def _difference(
    use_starts: np.ndarray, uses: np.ndarray, old: int, new: int, rows: np.ndarray, changes: np.ndarray
) -> int:
    """Write the rows whose slack a switch of option changes, and by how much. Returns how many."""
    count, one, other = 0, use_starts[old], use_starts[new]
    while old != new and (one < use_starts[old + 1] or other < use_starts[new + 1]):
        freed = uses[one, 0] if one < use_starts[old + 1] else len(rows)
        used = uses[other, 0] if other < use_starts[new + 1] else len(rows)
        rows[count] = min(freed, used)
        changes[count] = (uses[one, 1] if freed <= used else 0) - (uses[other, 1] if used <= freed else 0)
        one, other, count = one + (freed <= used), other + (used <= freed), count + 1
    return count


@helper
def _insert(records: np.ndarray, count: int) -> int:
    """Put the last record among the best ranked ones, in order, each rank once. Returns how many there are."""
    width, place = len(records) - 1, count
    while place > 0 and records[place - 1, _RANK] < records[width, _RANK]:
        place -= 1
    if place == width or (place > 0 and records[place - 1, _RANK] == records[width, _RANK]):
        return count
    count = min(count + 1, width)
    for later in range(count - 1, place - 1, -1):
        for column in range(RECORD):
            records[later, column] = records[later - 1 if later > place else width, column]
    return count


@helper
def _own_slots(records: np.ndarray, slacks: np.ndarray, rows: int, claims: np.ndarray) -> None:
    """A parent's first child takes over its slacks. Only the others need a copy, in a slot that none has claimed."""
    for slot in range(len(slacks)):
        claims[slot] = -1
    for label in range(len(records) - 1, -1, -1):
        claims[int(records[label, _SLOT])] = label
    free = 0
    for label in range(len(records)):
        slot = int(records[label, _SLOT])
        if claims[slot] != label:
            while claims[free] >= 0:
                free += 1
            for row in range(rows):
                slacks[free, row] = slacks[slot, row]
            records[label, _SLOT], claims[free] = free, label
