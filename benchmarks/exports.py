"""How long each export takes, beside the search that found the portfolios, and how soon it can be cancelled."""

import os
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

from common import header, parser_with_data, row, typical

import solver
from solver.choice.result import Result
from solver.exporting.export import Export, export_of
from solver.exporting.html_out import as_html
from solver.exporting.report import Contents, Press
from solver.exporting.writer import file_content
from solver.generating import random_problem
from solver.session.decision import Decision
from solver.table.table import table_of

Write = Callable[[Export], bytes]


def report(export: Export, kind: str) -> bytes:
    """All of it but its searches, which questions.py times."""
    from mokp_gui.export.paper import typeset

    content = Press(export).report(Contents())
    return as_html(content, export.watch) if kind == "html" else typeset(content, export.watch).as_pdf(export.watch)


def timed(write: Write, export: Export) -> tuple[float, float, int]:
    """The seconds, the longest stretch in which a cancellation would go unnoticed, and the bytes."""
    moments = [time.perf_counter()]
    content = write(replace(export, watch=lambda share: moments.append(time.perf_counter())))
    moments.append(time.perf_counter())
    return moments[-1] - moments[0], max(later - earlier for earlier, later in pairwise(moments)), len(content)


def measure(title: str, problem: solver.Problem, front: solver.Front) -> None:
    table = table_of(problem)
    decision = Decision(table, Result(table, front).prepared())
    cases: dict[str, tuple[Write, Export]] = {
        f"{kind}, all portfolios": (partial(file_content, kind=kind), export_of(decision, "front"))
        for kind in ("json", "csv", "knp", "table", "xlsx")
    }
    cases["xlsx, the choice"] = (partial(file_content, kind="xlsx"), export_of(decision, "choice"))
    for kind in ("pdf", "html"):
        cases[f"report, {kind}"] = (partial(report, kind=kind), export_of(decision, "choice"))
    search = front.statistics.seconds
    print(f"\n{title}: {len(front):,} portfolios of {len(problem.items):,} projects, found in {search:.3g} s")
    header("Export", "Seconds", "Share of the search", "Slowest cancel, s", "MB")
    for name, case in cases.items():
        seconds, deaf, size = min(timed(*case) for _ in range(2))
        row([name, seconds, seconds / search, deaf, size / 1e6])


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--seconds", type=float, default=10, help="of search for the large problem")
    options = parser.parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtGui import QGuiApplication

    application = QGuiApplication([])
    published = solver.read(options.data / "fronts" / "random-3D-100.in")
    measure("random-3D-100", published, typical(published))
    large = random_problem(1000, 5, 1)
    measure("Random, 5 criteria", large, typical(large, runs=1, time_limit=options.seconds))
    application.shutdown()


if __name__ == "__main__":
    main()
