"""Times nine instances on two threads, optionally beside the peer solver PDDMODO."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
from common import THREADS, fastest_alone, header, parser_with_data, row

import solver

TARGETS = {
    "random-2D-200": 150,
    "random-3D-50": 10,
    "random-3D-100": 100,
    "negative-3D-50": 25,
    "random-4D-60": 15,
    "random-5D-40": 4,
    "random-5D-50": 5,
    "random-6D-30": 2,
    "made-10D-30": 2,
}


def peer_seconds(executable: str, problem: solver.Problem, points: int) -> float:
    """The peer's own wall time under the better of two item orders. It must find as many points."""
    costs = np.array(problem.costs, int)
    values = np.array([criterion.values for criterion in problem.criteria], int)
    worst_rank = np.argsort(np.argsort(-values / costs, axis=1), axis=1).max(axis=0)
    best = np.inf
    for order in (np.argsort(worst_rank, kind="stable"), np.argsort(-costs, kind="stable")):
        lines = [[len(costs), 1, len(values)], *values[:, order], costs[order], [int(problem.budget)]]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "instance.dat")
            path.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
            # Knapsack, coupled method, state dominance on.
            command = [executable, str(path), "1", "3", "1", "--backend", "cpu", "--cpu-threads", str(THREADS)]
            try:
                patience = None if best == np.inf else best + 2
                words = subprocess.check_output(command, text=True, cwd=folder, timeout=patience).split()
            except subprocess.TimeoutExpired:
                continue
        if int(words[0]) != points:
            raise SystemExit(f"The peer found {words[0]} points, and we {points}.")
        best = min(best, float(words[-2]) + float(words[-1]))
    return best


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--peer", metavar="PATH", help="the executable; {criteria} stands for their number")
    parser.add_argument("names", nargs="*", default=list(TARGETS))
    options = parser.parse_args()
    header("Instance", "Points", "Seconds", "MB", *(["Peer, seconds", "Peer ÷ ours", "Target"] if options.peer else []))
    for name in options.names:
        problem = solver.read(options.data / "fronts" / f"{name}.in")
        front = fastest_alone(problem, runs=5)
        cells = [name, len(front), front.statistics.seconds, front.statistics.peak_memory_mb]
        if options.peer:
            executable = Path(options.peer.format(criteria=len(problem.criteria))).absolute()
            peer = peer_seconds(str(executable), problem, len(front))
            cells += [peer, peer / front.statistics.seconds, TARGETS.get(name, "")]
        row(cells)


if __name__ == "__main__":
    main()
