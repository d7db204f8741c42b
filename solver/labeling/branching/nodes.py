"""The kernel of branch and bound: a depth-first walk that can be left and taken up again.

Options of one decision with the same gains are kin. A branch keeps or bans all of a kin, and only then one of
its options, so projects are decided before their funds. Only a safe bound or a row of integers drops anything.
"""

import math

import numpy as np

from solver.labeling.branching.filling import round_slacks
from solver.labeling.branching.simplex import (
    BANNED,
    BASIC,
    BASICS,
    FIRST_USE,
    KIN,
    OPTION,
    OWNER,
    PARTS,
    PRICES,
    REST,
    ROOM,
    SCORE,
    SLACK,
    START,
    WHOLE,
    add_option,
    best_entry,
    improve_prices,
    key_part,
    safe_bound,
    swap,
)
from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.simd import LANES, load, scratch, store

# A node's whole numbers: its entries, the option that it branches on and how, and the children that are left.
FIRST, LAST, SPLIT, BY_KIN, KEEP, LEFT, MARKS = range(7)
BOUND, VALUE, PART, FIGURES = range(4)  # its floats. The value is that of the decisions that are made
DEPTH, WORK, NODES, COUNTS = range(4)
CUTOFF, UNSEEN = range(2)  # the least score that is wanted, and the highest bound of a node that had no room
_OVERSHOOT = 0.05  # of an average option's worth
# What a branch is expected to take off the bound before it has been tried, as a share of its option's worth.
_KIN_GUESS, _OPTION_GUESS = 0.005, 0.0015


@kernel(
    "b1(i8, i8, i8, i8[:, ::1], i8[:, ::1], f8[::1], f8[::1], i8[:, ::1], f8[::1], b1[::1], i8[::1], f8[::1],"
    " i8[::1], i8[::1], i8[:, ::1], f8[:, ::1], f8[:, :, ::1], i8[:, :, ::1], i4[:, ::1], f8[:, ::1],"
    " i8[:, ::1], i8[::1], f8[::1], f8[:, ::1], f8[:, :, ::1], f8[::1], i8[:, ::1], i8[:, ::1])"
)
def walk(
    most_work: int,
    top: int,
    first_goal: int,
    options: np.ndarray,
    uses: np.ndarray,
    amounts: np.ndarray,
    values: np.ndarray,
    gains: np.ndarray,
    paddings: np.ndarray,
    allowed: np.ndarray,
    known: np.ndarray,
    scores: np.ndarray,
    counts: np.ndarray,
    picks: np.ndarray,
    marks: np.ndarray,
    figures: np.ndarray,
    tables: np.ndarray,
    integers: np.ndarray,
    entries: np.ndarray,
    reduced: np.ndarray,
    all_segments: np.ndarray,
    segment_of: np.ndarray,
    steps: np.ndarray,
    vectors: np.ndarray,
    history: np.ndarray,
    scales: np.ndarray,
    lists: np.ndarray,
    sums: np.ndarray,
) -> bool:
    """Search under the node at depth `top`. True leaves in `picks` a feasible portfolio that may be wanted.

    `known` are the gains of the best one so far. `integers` holds each node's basis and slacks.
    """
    rows = len(paddings) - 1
    while counts[WORK] < most_work:
        depth, cutoff = counts[DEPTH], scores[CUTOFF]
        above, margin = marks[depth], figures[depth, BOUND] - cutoff
        if above[LEFT] == 0 or margin < 0:
            if depth == top:
                return False
            counts[DEPTH] -= 1
            continue
        above[LEFT] -= 1
        above[KEEP] ^= 1
        if depth + 1 == len(marks) or 2 * above[LAST] - above[FIRST] > len(entries):
            scores[UNSEEN] = max(scores[UNSEEN], figures[depth, BOUND])
            continue

        node, table, basis, slacks = marks[depth + 1], tables[depth + 1], integers[depth + 1, 0], integers[depth + 1, 1]
        for at in range(0, table.size, LANES):
            store(table, at, load(tables[depth], at))
        for row in range(rows):
            for kind in range(3):
                integers[depth + 1, kind, row] = integers[depth, kind, row]
        counts[NODES] += 1
        size = above[LAST] - above[FIRST] + 4 * rows + table.size // LANES
        counts[WORK] += size
        count, more = _narrow(
            options, uses, amounts, values, allowed, entries, reduced, all_segments, above, table, slacks, picks, margin
        )
        if count < 0:
            continue
        segments, value = all_segments[: count + 1], figures[depth, VALUE] + more
        node[FIRST], node[LAST] = above[LAST], segments[count, START]
        if len(lists):
            own, listed = entries[node[FIRST] : node[LAST]], integers[depth + 1, 2]
            counts[WORK] += round_slacks(options, uses, own, scales, slacks, listed, table[ROOM], lists, sums)
        bound = value
        for row in range(rows):
            vectors[REST, row] = table[ROOM, row]
            bound += table[PRICES, row] * table[ROOM, row]
        for segment in range(count):
            key = entries[segments[segment, START], OPTION]
            segment_of[options[key, OWNER]] = segment
            add_option(options, uses, amounts, key, -1.0, vectors[REST])
            bound += reduced[segments[segment, START], 0]

        # The estimate may drift, so the prices are moved well past the cutoff before they are tested.
        lead, most = bound - cutoff + _OVERSHOOT, 100 + 20 * rows
        pivots = improve_prices(
            options, uses, amounts, entries, reduced, segments, segment_of, steps, table, basis, vectors, lead, most
        )
        counts[WORK] += abs(pivots) * size
        bound = value + safe_bound(
            options, uses, amounts, values, entries, reduced, segments, table, paddings, first_goal
        )
        if above[SPLIT] >= 0 and WHOLE < figures[depth, PART] < 1 - WHOLE:
            fall = min(max(figures[depth, BOUND] - bound, 0.0), 2 * margin)
            moved = 1 - figures[depth, PART] if above[KEEP] else figures[depth, PART]
            record = history[options[above[SPLIT], KIN], 2 * above[BY_KIN] + above[KEEP]]
            record[0] += fall
            record[1] += moved
        if bound < cutoff:
            continue
        if pivots < 0:  # the basis is of no more use, so the node's parts start again from the slacks
            _forget_basis(entries, segments, table, basis, vectors, first_goal)
            bound = value + safe_bound(
                options, uses, amounts, values, entries, reduced, segments, table, paddings, first_goal
            )
        figures[depth + 1, BOUND], figures[depth + 1, VALUE] = bound, value
        split, by_kin, part = _most_telling(
            options, uses, amounts, values, entries, segments, segment_of, table, basis, vectors, history
        )
        whole, repeated = split < 0, False
        if whole or not by_kin:
            _round(options, entries, segments, basis, vectors, picks)
            counts[WORK] += len(picks)
            repeated = _has_gains(gains, picks, known)
            if whole or repeated:
                split, by_kin = _any_open(options, entries, reduced, segments, picks, bound - cutoff)
                part = 1.0
                if repeated and not by_kin and not whole:
                    continue
                split = -1 if repeated and not by_kin else split
        if split >= 0:
            node[SPLIT], node[BY_KIN], node[KEEP], node[LEFT] = split, by_kin, part < 0.5, 2
            figures[depth + 1, PART] = part
            counts[DEPTH] += 1
        if whole and not (repeated and by_kin) and _fits(options, uses, entries, segments, picks, slacks):
            return True
    return False


@helper
def _narrow(
    options: np.ndarray,
    uses: np.ndarray,
    amounts: np.ndarray,
    values: np.ndarray,
    allowed: np.ndarray,
    entries: np.ndarray,
    reduced: np.ndarray,
    segments: np.ndarray,
    above: np.ndarray,
    table: np.ndarray,
    slacks: np.ndarray,
    picks: np.ndarray,
    margin: float,
) -> tuple[int, float]:
    """List the child's entries after its parent's, and make the decisions that have one option left.

    Gives the number of segments, or -1 if a decision has no option; and the value of those that were made.
    """
    value = 0.0
    first, end, count, split = above[FIRST], above[LAST], 0, above[SPLIT]
    while first < above[LAST]:
        decision, last, best, basics = options[entries[first, OPTION], OWNER], first, -math.inf, 0
        while last < above[LAST] and options[entries[last, OPTION], OWNER] == decision:
            best = best if entries[last, BANNED] else max(best, reduced[last, 0])
            basics += entries[last, BASIC]
            last += 1
        start, left = end, 0
        for entry in range(first, last):
            option = entries[entry, OPTION]
            banned = entries[entry, BANNED] != 0 or best - reduced[entry, 0] > margin or not allowed[option]
            if split >= 0 and options[split, OWNER] == decision:
                alike = options[option, KIN] == options[split, KIN] if above[BY_KIN] else option == split
                banned |= alike != (above[KEEP] != 0)
            for use in range(options[option, FIRST_USE], options[option + 1, FIRST_USE]):
                if banned or uses[use, 1] == 0:
                    break
                banned = uses[use, 1] > slacks[uses[use, 0]]
            if not banned or entries[entry, BASIC] or (basics > 0 and entry == first):
                entries[end, OPTION], entries[end, BANNED], entries[end, BASIC] = option, banned, entries[entry, BASIC]
                reduced[end, 0] = reduced[entry, 0]
                end, left = end + 1, left + (not banned)
        if left == 0:
            return -1, value
        first = last
        if end == start + 1:
            picks[decision] = option = entries[start, OPTION]
            value, end = value + values[option], start
            for use in range(options[option, FIRST_USE], options[option + 1, FIRST_USE]):
                table[ROOM, uses[use, 0]] -= amounts[use]
                slacks[uses[use, 0]] -= uses[use, 1]
            continue
        if basics == 0:
            key = best_entry(entries, reduced, start, end)
            if reduced[key, 0] > reduced[start, 0] + 1e-13:
                swap(entries, reduced, start, key)
        segments[count, START], segments[count, BASICS] = start, basics
        count += 1
    segments[count, START] = end
    return count, value


@helper
def _forget_basis(
    entries: np.ndarray,
    segments: np.ndarray,
    table: np.ndarray,
    basis: np.ndarray,
    vectors: np.ndarray,
    first_goal: int,
) -> None:
    rows = len(basis)
    for entry in range(segments[0, START], segments[len(segments) - 1, START]):
        entries[entry, BASIC] = False
    for row in range(rows):
        for place in range(rows):
            table[row, place] = (row == place) - (row == first_goal and place > row)
        basis[row] = SCORE if row == first_goal else SLACK
        table[PRICES, row], vectors[PARTS, row] = row == first_goal, 0.0


@helper
def _most_telling(
    options: np.ndarray,
    uses: np.ndarray,
    amounts: np.ndarray,
    values: np.ndarray,
    entries: np.ndarray,
    segments: np.ndarray,
    segment_of: np.ndarray,
    table: np.ndarray,
    basis: np.ndarray,
    vectors: np.ndarray,
    history: np.ndarray,
) -> tuple[int, bool, float]:
    """An option that is taken in part or -1, whether its kin is too, and that part."""
    split, by_kin, split_part, most = -1, False, 0.0, -1.0
    for place in range(len(basis)):
        option, part = basis[place], vectors[PARTS, place]
        if option < 0 or not WHOLE < part < 1 - WHOLE:
            continue
        decision, kin = options[option, OWNER], options[option, KIN]
        key = entries[segments[segment_of[decision], START], OPTION]
        shared = key_part(options, basis, vectors[PARTS], decision) if options[key, KIN] == kin else 0.0
        for other in range(len(basis)):
            if basis[other] >= 0 and options[basis[other], KIN] == kin:
                shared += vectors[PARTS, other]
        kin_is_split = WHOLE < shared < 1 - WHOLE
        part = shared if kin_is_split else part
        size = 1e-9
        for each in (option, np.int64(key)):
            worth = abs(values[each])
            for use in range(options[each, FIRST_USE], options[each + 1, FIRST_USE]):
                worth += abs(amounts[use]) * table[PRICES, uses[use, 0]]
            size = max(size, worth)
        guess, at = size * (_KIN_GUESS if kin_is_split else _OPTION_GUESS), 2 * kin_is_split
        down = (history[kin, at, 0] + guess) / (history[kin, at, 1] + 1) * part
        merit = down * (history[kin, at + 1, 0] + guess) / (history[kin, at + 1, 1] + 1) * (1 - part)
        if merit > most:
            split, by_kin, split_part, most = option, kin_is_split, part, merit
    return split, by_kin, split_part


@helper
def _round(
    options: np.ndarray,
    entries: np.ndarray,
    segments: np.ndarray,
    basis: np.ndarray,
    vectors: np.ndarray,
    picks: np.ndarray,
) -> None:
    for segment in range(len(segments) - 1):
        entry = segments[segment, START]
        while entries[entry, BANNED]:
            entry += 1
        picks[options[entries[entry, OPTION], OWNER]] = entries[entry, OPTION]
    for place in range(len(basis)):
        if basis[place] >= 0 and vectors[PARTS, place] > 0.5:
            picks[options[basis[place], OWNER]] = basis[place]


@helper
def _has_gains(gains: np.ndarray, picks: np.ndarray, known: np.ndarray) -> bool:
    for criterion in range(len(known)):
        total = 0
        for option in picks:
            total += gains[option, criterion]
        if total != known[criterion]:
            return False
    return True


@helper
def _any_open(
    options: np.ndarray,
    entries: np.ndarray,
    reduced: np.ndarray,
    segments: np.ndarray,
    picks: np.ndarray,
    margin: float,
) -> tuple[int, bool]:
    """A pick that has another option within the margin, or -1; and whether that is of another kin, as is preferred."""
    split = -1
    for segment in range(len(segments) - 1):
        first, last = segments[segment, START], segments[segment + 1, START]
        best = reduced[best_entry(entries, reduced, first, last), 0]
        pick = picks[options[entries[first, OPTION], OWNER]]
        for entry in range(first, last):
            option = entries[entry, OPTION]
            if option != pick and not entries[entry, BANNED] and not best - reduced[entry, 0] > margin:
                if options[option, KIN] != options[pick, KIN]:
                    return pick, True
                split = pick
    return split, False


@helper
def _fits(
    options: np.ndarray,
    uses: np.ndarray,
    entries: np.ndarray,
    segments: np.ndarray,
    picks: np.ndarray,
    slacks: np.ndarray,
) -> bool:
    left, fits = scratch(slacks), True
    for row in range(len(slacks)):
        left[row] = slacks[row]
    for segment in range(len(segments) - 1):
        pick = picks[options[entries[segments[segment, START], OPTION], OWNER]]
        for use in range(options[pick, FIRST_USE], options[pick + 1, FIRST_USE]):
            left[uses[use, 0]] -= uses[use, 1]
    for row in range(len(slacks)):
        fits &= left[row] >= 0
    return fits
