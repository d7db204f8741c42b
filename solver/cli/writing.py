"""The flags that say where a front goes, and the writing."""

import argparse
import sys
from pathlib import Path
from typing import Any

from solver.cli import common
from solver.errors import InputError
from solver.exporting import writer
from solver.exporting.export import Export
from solver.storage.atomic import write_atomically


def add_to(parser: argparse.ArgumentParser) -> Any:
    group = parser.add_argument_group("writing")
    add = group.add_argument
    add("--format", choices=writer.FORMATS, help="default: by the extension of FILE, or table")
    add("-o", "--output", type=Path, metavar="FILE")
    return group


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
    if path is not None and writer.format_of(path) not in (None, "table", kind):
        common.say(f"{path} will hold {kind}, whatever its name says. Leave out --format to go by the name.")
    return str(kind)


def write(export: Export, kind: str, options: argparse.Namespace) -> None:
    if options.output is None:
        common.show(writer.TEXT_FORMATS[kind](export))
    else:
        write_atomically(options.output, writer.file_content(export, kind))
    if kind != "table" or options.output is not None or not sys.stdout.isatty():
        for caveat in export.caveats:
            common.say(caveat)
