"""The `mokp` command."""

import argparse
import gc
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from importlib import import_module

from solver.cli.common import BAD_INPUT, STOPPED, prepare_streams, say
from solver.errors import InputError
from solver.version import VERSION

_COMMANDS = ("solve", "adjust", "explain", "sweep", "stress", "compare", "report", "generate", "experiment")


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="mokp",
        description="Choose projects under a budget when several criteria conflict. For the window, run mokp-gui.",
        epilog="Exit status: 0 complete or proven, 2 bad input, 3 stopped early, 4 no plan meets the rules.",
    )
    parser.add_argument("--version", action="version", version=f"mokp {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    named = (sys.argv[1:] if arguments is None else arguments)[:1]
    with _starting_the_process() if arguments is None else nullcontext():
        for command in [name for name in _COMMANDS if name in named] or _COMMANDS:
            import_module(f"solver.cli.{command}").add_to(commands)
    options = parser.parse_args(arguments)
    prepare_streams(options)
    try:
        return int(options.run(options))
    except InputError as error:
        say(f"mokp: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        say("mokp: interrupted before a result was written.")
        return STOPPED
    except BrokenPipeError:
        # The reader has what it wanted, as with `| head`. Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


@contextmanager
def _starting_the_process() -> Iterator[None]:
    """What is imported stays for good, so it is never searched for garbage."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its threads take long to start, and would exceed --threads
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
