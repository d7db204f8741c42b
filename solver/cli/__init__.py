"""The `mokp` command."""

import argparse
import os
import sys
from collections.abc import Sequence

from solver.cli import adjust, compare, experiment, explain, generate, report, solve, stress, sweep
from solver.cli.common import BAD_INPUT, STOPPED, prepare_streams, say
from solver.errors import InputError
from solver.version import VERSION


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="mokp",
        description="Choose projects under a budget when several criteria conflict. For the window, run mokp-gui.",
        epilog="Exit status: 0 complete or proven, 2 bad input, 3 stopped early, 4 no plan meets the rules.",
    )
    parser.add_argument("--version", action="version", version=f"mokp {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in (solve, adjust, explain, sweep, stress, compare, report, generate, experiment):
        command.add_to(commands)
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
