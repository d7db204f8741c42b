"""The one way to make a HiGHS solver, so that the limits of a search reach it."""

from typing import Any

from solver.labeling.runtime.control import Control, Stopped


def new_highs(control: Control | None = None) -> Any:
    """Silent, and on the calling thread alone. With a control, it gives up at any of that one's limits.

    Solvers that share HiGHS's scheduler must all ask for the same number of threads. One is the only number
    that keeps within every limit, however many searches run side by side.
    """
    import highspy

    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)
    if highs.run() == highspy.HighsStatus.kError:  # the calling program has started the scheduler with more
        highs.setOptionValue("threads", 0)
    if control is not None:

        def look(event: Any) -> None:
            try:
                control.check_all()
            except Stopped:
                event.interrupt()

        highs.cbMipInterrupt.subscribe(look)
        highs.setOptionValue("time_limit", control.seconds_left)
    return highs
