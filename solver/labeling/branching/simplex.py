"""The dual simplex method for a few rows, and many decisions that each take one option.

Each decision holds its key, which is an option of the best reduced value. Only what ties with a key is in the
basis, so the basis is as small as the rows are few. The method only looks for good prices: `safe_bound` is
valid for any.

A node lists its open options as entries, decision by decision, each key first. `segments` says where each decision's
entries start, and how many of them are in the basis. `table` holds the transposed inverse of the basis, and
then the vectors named below.
"""

import math

import numpy as np

from solver.labeling.runtime.jit import helper
from solver.labeling.runtime.simd import LANES, load, store

OWNER, KIN, FIRST_USE = range(3)  # of an option
OPTION, BANNED, BASIC = range(3)  # of an entry. A banned one is listed only while the basis needs it
START, BASICS, RIVAL, HEAP = range(4)  # of a segment
PRICES, ROOM = -2, -1  # rows of a node's table. Room is what the decisions that are made leave of each limit
PARTS, NORMS, REST, RAY, COLUMN, VECTORS = range(6)  # the working vectors
# What the basis may hold besides options. A guess stands for a price that was given, and leaves unless its part is 0.
SLACK, SCORE, GUESS = -1, -2, -3
WHOLE = 1e-7  # a part that is this near to 0 or 1 counts as such
_LEAST_PIVOT = 1e-7


@helper
def dot(options: np.ndarray, uses: np.ndarray, amounts: np.ndarray, option: int, vector: np.ndarray) -> float:
    total = 0.0
    for use in range(options[np.uint64(option), FIRST_USE], options[np.uint64(option + 1), FIRST_USE]):
        total += amounts[np.uint64(use)] * vector[np.uint64(uses[np.uint64(use), 0])]
    return total


@helper
def add_option(
    options: np.ndarray, uses: np.ndarray, amounts: np.ndarray, option: int, times: float, vector: np.ndarray
) -> None:
    for use in range(options[np.uint64(option), FIRST_USE], options[np.uint64(option + 1), FIRST_USE]):
        vector[np.uint64(uses[np.uint64(use), 0])] += times * amounts[np.uint64(use)]


@helper
def swap(entries: np.ndarray, reduced: np.ndarray, one: int, other: int) -> None:
    for column in range(3):
        entries[one, column], entries[other, column] = entries[other, column], entries[one, column]
    for column in range(2):
        reduced[one, column], reduced[other, column] = reduced[other, column], reduced[one, column]


@helper
def best_entry(entries: np.ndarray, reduced: np.ndarray, first: int, last: int) -> int:
    best = first
    for entry in range(first + 1, last):
        if not entries[entry, BANNED] and (entries[best, BANNED] or reduced[entry, 0] > reduced[best, 0]):
            best = entry
    return best


@helper
def entry_of(entries: np.ndarray, first: int, option: int) -> int:
    while entries[first, OPTION] != option:
        first += 1
    return first


@helper
def key_part(options: np.ndarray, basis: np.ndarray, parts: np.ndarray, decision: int) -> float:
    part = 1.0
    for place in range(len(basis)):
        if basis[place] >= 0 and options[basis[place], OWNER] == decision:
            part -= parts[place]
    return part


@helper
def find_parts(table: np.ndarray, vectors: np.ndarray, rows: int) -> None:
    """The value of each member of the basis, and the squared norm of its row of the inverse."""
    width = table.shape[1]
    for lane in range(0, width, LANES):
        column = load(table, lane)
        parts, norms = column * vectors[REST, 0], column * column
        for row in range(1, rows):
            column = load(table, row * width + lane)
            parts, norms = parts + column * vectors[REST, row], norms + column * column
        store(vectors, PARTS * width + lane, parts)
        store(vectors, NORMS * width + lane, norms)


@helper
def choose_leaving(
    options: np.ndarray,
    entries: np.ndarray,
    segments: np.ndarray,
    segment_of: np.ndarray,
    basis: np.ndarray,
    vectors: np.ndarray,
) -> tuple[int, float, bool]:
    """The place of the steepest fault or -1, the part that should be 0, and whether that is its key's."""
    leaving, fault, of_key, steepest = -1, 0.0, False, 0.0
    for place in range(len(basis)):
        option, part, keyed = basis[place], vectors[PARTS, place], False
        wrong = (option != SCORE and part < -WHOLE) or (option == GUESS and part > WHOLE)
        if option >= 0 and not wrong:
            segment = segment_of[options[option, OWNER]]
            first = segments[segment, START]
            wrong = part > WHOLE and entries[entry_of(entries, first, option), BANNED] != 0
            if not wrong:
                alone = segments[segment, BASICS] == 1
                part = 1 - part if alone else key_part(options, basis, vectors[PARTS], options[option, OWNER])
                wrong = keyed = part < -WHOLE or (part > WHOLE and entries[first, BANNED] != 0)
        if wrong and part * part > steepest * vectors[NORMS, place]:
            leaving, fault, of_key, steepest = place, part, keyed, part * part / vectors[NORMS, place]
    return leaving, fault, of_key


@helper
def _find_rival(entries: np.ndarray, reduced: np.ndarray, segments: np.ndarray, segment: int) -> float:
    """Note the entry that overtakes the key first as the prices move along the ray, and give that step."""
    first, step = segments[segment, START], math.inf
    for entry in range(first + 1, segments[segment + 1, START]):
        rate = reduced[first, 1] - reduced[entry, 1]
        if rate > _LEAST_PIVOT and not entries[entry, BANNED] | entries[entry, BASIC]:
            lead = max(reduced[first, 0] - reduced[entry, 0], 0.0)
            if lead < step * rate:
                step, segments[segment, RIVAL] = lead / rate, entry
    return step


@helper
def _sift(segments: np.ndarray, steps: np.ndarray, at: int, count: int) -> None:
    step, segment = steps[at], segments[at, HEAP]
    while 2 * at + 1 < count:
        child = 2 * at + 1
        child += child + 1 < count and steps[child + 1] < steps[child]
        if steps[child] >= step:
            break
        steps[at], segments[at, HEAP] = steps[child], segments[child, HEAP]
        at = child
    steps[at], segments[at, HEAP] = step, segment


@helper
def follow_ray(
    options: np.ndarray,
    uses: np.ndarray,
    amounts: np.ndarray,
    entries: np.ndarray,
    reduced: np.ndarray,
    segments: np.ndarray,
    steps: np.ndarray,
    vectors: np.ndarray,
    slope: float,
    longest: float,
) -> tuple[int, float, float, float]:
    """Move the prices for as long as the bound falls, and `longest` at most. Keys that are overtaken are changed.

    Gives the segment whose rival is to enter or -1, the step, the fall of the bound, and the slope that is left.
    """
    count = 0
    for segment in range(len(segments) - 1):
        for entry in range(segments[segment, START], segments[segment + 1, START]):
            reduced[entry, 1] = dot(options, uses, amounts, entries[entry, OPTION], vectors[RAY])
        steps[count], segments[count, HEAP] = _find_rival(entries, reduced, segments, segment), segment
        count += steps[count] < longest
    for at in range(count // 2 - 1, -1, -1):
        _sift(segments, steps, at, count)
    step = fall = 0.0
    while count > 0:
        segment = segments[0, HEAP]
        first, rival = segments[segment, START], segments[segment, RIVAL]
        fall, step = fall + slope * max(steps[0] - step, 0.0), max(step, steps[0])
        rate = reduced[first, 1] - reduced[rival, 1]
        if segments[segment, BASICS] > 0 or slope - rate < WHOLE / 2:
            return segment, step, fall, slope
        slope -= rate
        add_option(options, uses, amounts, entries[first, OPTION], 1.0, vectors[REST])
        add_option(options, uses, amounts, entries[rival, OPTION], -1.0, vectors[REST])
        swap(entries, reduced, first, rival)
        steps[0] = _find_rival(entries, reduced, segments, segment)
        if steps[0] >= longest:
            count -= 1
            steps[0], segments[0, HEAP] = steps[count], segments[count, HEAP]
        _sift(segments, steps, 0, count)
    if longest < math.inf:
        return -1, longest, fall + slope * (longest - step), slope
    return -1, step, fall, slope


@helper
def pivot(table: np.ndarray, vectors: np.ndarray, rows: int, place: int) -> None:
    """Put the working column into the basis."""
    width = table.shape[1]
    for lane in range(0, width, LANES):
        solved = load(table, lane) * vectors[COLUMN, 0]
        for row in range(1, rows):
            if vectors[COLUMN, row] != 0:
                solved = solved + load(table, row * width + lane) * vectors[COLUMN, row]
        store(vectors, PARTS * width + lane, solved)
    inverse = 1 / vectors[PARTS, place]
    for row in range(rows):
        factor = table[row, place] * inverse
        if factor != 0:
            for lane in range(0, width, LANES):
                at = row * width + lane
                store(table, at, load(table, at) - load(vectors, PARTS * width + lane) * factor)
            table[row, place] = factor


@helper
def improve_prices(
    options: np.ndarray,
    uses: np.ndarray,
    amounts: np.ndarray,
    entries: np.ndarray,
    reduced: np.ndarray,
    segments: np.ndarray,
    segment_of: np.ndarray,
    steps: np.ndarray,
    table: np.ndarray,
    basis: np.ndarray,
    vectors: np.ndarray,
    lead: float,
    most_pivots: int,
) -> int:
    """Until the parts are feasible, or the bound has fallen by `lead`. Gives the number of pivots."""
    rows, prices, ray, rest = len(basis), table[PRICES], vectors[RAY], vectors[REST]
    for pivots in range(most_pivots):
        find_parts(table, vectors, rows)
        place, fault, of_key = choose_leaving(options, entries, segments, segment_of, basis, vectors)
        if place < 0 or lead < 0:
            return pivots
        own = -1
        if basis[place] >= 0:
            own = segment_of[options[basis[place], OWNER]]
            first = segments[own, START]
            entry = entry_of(entries, first, basis[place])
            entries[entry, BASIC] = False
            segments[own, BASICS] -= 1
            if of_key:  # the two change roles, and it is the old key that leaves
                for other in range(rows):
                    if other != place and basis[other] >= 0 and segment_of[options[basis[other], OWNER]] == own:
                        for row in range(rows):
                            table[row, place] += table[row, other]
                for row in range(rows):
                    table[row, place] = -table[row, place]
                basis[place] = entries[first, OPTION]
                add_option(options, uses, amounts, entries[first, OPTION], 1.0, rest)
                add_option(options, uses, amounts, entries[entry, OPTION], -1.0, rest)
                swap(entries, reduced, first, entry)

        longest, freed = math.inf, -1  # where the first price comes down to 0
        for row in range(rows):
            ray[row] = table[row, place] if fault < 0 else -table[row, place]
            vectors[COLUMN, row] = 0.0
            if ray[row] < -_LEAST_PIVOT and prices[row] < -longest * ray[row]:
                longest, freed = -prices[row] / ray[row], row
        segment, step, fall, slope = follow_ray(
            options, uses, amounts, entries, reduced, segments, steps, vectors, abs(fault), longest
        )
        lead -= fall
        endless = segment < 0 and freed < 0
        if endless:
            step += 2 * max(lead, 0.0) / slope + 1e-3
        for row in range(rows):
            prices[row] = max(prices[row] + step * ray[row], 0.0)
        if endless or lead < 0:
            return -1 - pivots
        for entry in range(segments[0, START], segments[len(segments) - 1, START]):
            reduced[entry, 0] -= step * reduced[entry, 1]

        if segment < 0:
            basis[place], vectors[COLUMN, freed], prices[freed] = SLACK, 1.0, 0.0
        else:
            rival = segments[segment, RIVAL]
            basis[place], entries[rival, BASIC] = entries[rival, OPTION], True
            segments[segment, BASICS] += 1
            add_option(options, uses, amounts, entries[rival, OPTION], 1.0, vectors[COLUMN])
            add_option(options, uses, amounts, entries[segments[segment, START], OPTION], -1.0, vectors[COLUMN])
        pivot(table, vectors, rows, place)
        if own >= 0 and segments[own, BASICS] == 0 and entries[segments[own, START], BANNED]:
            first = segments[own, START]
            best = best_entry(entries, reduced, first, segments[own + 1, START])
            add_option(options, uses, amounts, entries[first, OPTION], 1.0, rest)
            add_option(options, uses, amounts, entries[best, OPTION], -1.0, rest)
            swap(entries, reduced, first, best)
    return -1 - most_pivots


@helper
def safe_bound(
    options: np.ndarray,
    uses: np.ndarray,
    amounts: np.ndarray,
    values: np.ndarray,
    entries: np.ndarray,
    reduced: np.ndarray,
    segments: np.ndarray,
    table: np.ndarray,
    paddings: np.ndarray,
    first_goal: int,
) -> float:
    """The most that the open decisions can add, from the prices alone. It works the reduced values out afresh.

    `paddings` cover the roundings: one for each row, to be priced, and a last one for the values.
    """
    rows, prices, weight = len(paddings) - 1, table[PRICES], 0.0
    for row in range(first_goal, rows):
        weight += prices[row]
    bound = paddings[rows]
    for row in range(rows):
        prices[row] /= weight if first_goal < rows else 1.0
        bound += prices[row] * (table[ROOM, row] + paddings[row])
    for segment in range(len(segments) - 1):
        best = -math.inf
        for entry in range(segments[segment, START], segments[segment + 1, START]):
            option = entries[entry, OPTION]
            reduced[entry, 0] = values[option] - dot(options, uses, amounts, option, prices)
            best = best if entries[entry, BANNED] else max(best, reduced[entry, 0])
        bound += best
    return bound if bound < math.inf else math.inf  # not NaN
