"""`mokp report`."""

import argparse
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

from solver.choice.choice import Choice
from solver.cli import common, deciding, questions
from solver.errors import InputError
from solver.exporting.export import export_of
from solver.exporting.html_out import as_html
from solver.exporting.pdf_out import as_pdf, check_pdf
from solver.exporting.report import SECONDS_A_SEARCH, USUAL_TITLE, Contents, Press
from solver.search.optimum import Effort
from solver.session.decision import Decision
from solver.session.session import Session
from solver.storage.atomic import write_atomically


def add_to(commands: Any) -> None:
    parser = questions.add_command(commands, "report", "write a report for a board", run, formats=False)
    add = parser.add_argument_group("writing").add_argument
    add("-o", "--output", type=Path, required=True, metavar="FILE", help="ending in .pdf or .html")
    add("--title", metavar="TEXT", help=f'default: the one saved in a .mokp file, or "{USUAL_TITLE}"')


def run(options: argparse.Namespace) -> int:
    path = options.output
    common.check_output(path)
    if path.suffix.lower() not in (".pdf", ".html", ".htm"):
        raise InputError(f"{path}: end the name in .pdf or .html.")
    if path.exists() and options.file.exists() and path.samefile(options.file):
        raise InputError(f"{path} is the file being read. Write the report to another.")
    decision = deciding.read(options)
    if path.suffix.lower() == ".pdf":
        check_pdf()
    return questions.with_choice(options, decision, partial(_write, options))


def _write(options: argparse.Namespace, decision: Decision, choice: Choice, effort: Effort) -> int:
    stop, others = effort.stop or Event(), [at for at in range(len(decision.scenarios)) if at != decision.place]
    contents = Contents.noted_in(decision.notes)
    if options.title is not None:
        contents = replace(contents, title=options.title)
    if "shortlist" in contents.sections:
        decision = deciding.all_solved(options, Session.of(decision), others, stop).decision
    press = Press(export_of(decision, "choice", effort.at_most(options.time_limit or SECONDS_A_SEARCH)))
    press.search(contents, stop)
    if stop.is_set():
        raise KeyboardInterrupt
    report = press.report(contents)
    content, font_problem = as_pdf(report) if options.output.suffix.lower() == ".pdf" else (as_html(report), "")
    write_atomically(options.output, content)
    if said := questions.lines([choice.warning, font_problem]):
        common.say(said.rstrip())
    return 0
