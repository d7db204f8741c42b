"""Rounds a row's slack down to what its open options can add up to, so that the bound sees what a fund must waste."""

import numpy as np

from solver.labeling.branching.simplex import BANNED, FIRST_USE, OPTION
from solver.labeling.runtime.jit import helper

MOST_AMOUNTS = 20  # with more, nearly any slack can be filled
MOST_SUMS = 1 << (MOST_AMOUNTS // 2)


@helper
def round_slacks(
    options: np.ndarray,
    uses: np.ndarray,
    entries: np.ndarray,
    scales: np.ndarray,
    slacks: np.ndarray,
    counts: np.ndarray,
    room: np.ndarray,
    lists: np.ndarray,
    sums: np.ndarray,
) -> int:
    """For the rows that have a scale, and whose count of open options has changed. Gives the work done."""
    work = len(entries)
    for row in range(len(slacks)):
        lists[row, MOST_AMOUNTS] = 0
    for entry in range(len(entries)):
        option = entries[entry, OPTION]
        for use in range(options[option, FIRST_USE], options[option + 1, FIRST_USE]):
            row = uses[use, 0]
            if scales[row] > 0 and not entries[entry, BANNED]:
                lists[row, min(lists[row, MOST_AMOUNTS], MOST_AMOUNTS - 1)] = uses[use, 1]
                lists[row, MOST_AMOUNTS] += 1
    for row in range(len(slacks)):
        count, slack = lists[row, MOST_AMOUNTS], slacks[row]
        if count != counts[row] and 0 < count <= MOST_AMOUNTS and slack > 0:
            low = high = 0
            for half in range(2):
                low, high = high, _list_sums(lists[row, half * count // 2 : (half + 1) * count // 2], slack, sums[half])
            work += (low + high) // 2
            best = 0
            for at in range(low):
                while sums[0, at] + sums[1, high - 1] > slack:
                    high -= 1
                best = max(best, sums[0, at] + sums[1, high - 1])
            slacks[row], room[row] = best, best * scales[row]
        counts[row] = count
    return work


@helper
def _list_sums(amounts: np.ndarray, most: int, sums: np.ndarray) -> int:
    """Write the sums of subsets up to `most`, rising. Gives their number."""
    count, sums[0] = 1, 0
    for amount in amounts:
        old, new = count - 1, count - 1
        while new >= 0 and sums[new] > most - amount:
            new -= 1
        count += new + 1
        while new >= 0:  # a merge from the top, which needs no other room
            raised = sums[new] + amount
            stays = sums[old] > raised
            sums[old + new + 1] = sums[old] if stays else raised
            old, new = old - stays, new - (not stays)
    return count
