"""Progress bars, which show only on a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from solver.cli import common
from solver.front import Progress, listing_of
from solver.questions.searching import Advance
from solver.text.amounts import percent_at_most

_HINT_AFTER_SECONDS = 3
_HINT = "Press Ctrl-C to stop and keep the best plans so far, or give --time-limit."


@contextmanager
def of_search(hint: bool) -> Iterator[Callable[[Progress], None] | None]:
    """A progress bar on a terminal and, with `hint`, an early word on how to end a long search."""
    bar = None
    if sys.stderr.isatty():
        from tqdm import tqdm

        layout = "{desc} {bar} {elapsed}{postfix}"
        bar = tqdm(total=1, desc="Preparing (the first run compiles)", bar_format=layout, leave=False, miniters=0)

    def advance(progress: Progress) -> None:
        nonlocal hint
        vast = progress.front is not None and listing_of(progress.front).vast
        if hint and (vast or progress.seconds > _HINT_AFTER_SECONDS):
            words = f"This front looks too large to list in full. {_HINT}" if vast else _HINT
            common.say(words) if bar is None else bar.write(words, sys.stderr)
            hint = False
        if bar is not None:
            bar.total, bar.n = progress.layers, progress.layer
            bar.set_description_str(f"Pass {progress.pass_number}, layer {progress.layer} of {progress.layers}", False)
            gap = "" if progress.gap is None else f", gap {percent_at_most(progress.gap)}"
            bar.set_postfix_str(f"{progress.labels:,} labels{gap}", False)
            bar.update(0)

    try:
        yield advance if hint or bar is not None else None
    finally:
        if bar is not None:
            bar.close()


@contextmanager
def of_steps(unit: str) -> Iterator[Advance | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(unit=unit, leave=False, desc="Ctrl-C keeps those done") as bar:

        def advance(done: int, count: int) -> None:
            bar.total = count
            bar.update(done - bar.n)

        yield advance
