"""The flags that say where a front goes, and the writing."""

import argparse
import sys
from pathlib import Path

import numpy as np

from solver.cli import common
from solver.errors import InputError
from solver.exporting import writer
from solver.exporting.export import Export
from solver.project.decision import Result


def add_to(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("writing").add_argument
    add("--format", choices=writer.FORMATS, help="default: by the extension of FILE, or table")
    add("-o", "--output", type=Path, metavar="FILE")


def output_format(options: argparse.Namespace) -> str:
    path = options.output
    common.check_output(path)
    if path is not None and path.exists() and options.file.exists() and path.samefile(options.file):
        raise InputError(f"{path} is the file being read. Write the result to another.")
    kind = options.format or ("table" if path is None else writer.format_of(path))
    if kind is None:
        raise InputError(f"{path}: end the name in .json, .csv, .xlsx, .knp or .txt, or give --format.")
    if kind == "xlsx" and path is None:
        raise InputError("A workbook needs a file. Add -o FILE.xlsx.")
    return str(kind)


def write(
    result: Result, order: np.ndarray, kind: str, options: argparse.Namespace, best_within: float | None = None
) -> None:
    """Write the portfolios at the positions in `order`. The first is the choice."""
    listed = result.space.chosen[order]
    choice = listed[0] if len(listed) else None
    export = Export(result, listed, choice, with_current=options.current is not None, best_within=best_within)
    if options.output is None:
        common.show(writer.TEXT_FORMATS[kind](export))
    else:
        writer.write_export(export, options.output, kind)
    if kind != "table" or options.output is not None or not sys.stdout.isatty():
        for caveat in export.caveats:
            common.say(caveat)
