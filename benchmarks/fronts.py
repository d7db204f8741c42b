"""Solves every instance that has a published front, and checks that the two are equal."""

from decimal import Decimal
from pathlib import Path

from common import header, parser_with_data, row, typical_alone

import solver


def published_front(path: Path, items: int) -> set[tuple[Decimal, ...]]:
    if path.suffix == ".in":
        lines = path.read_text().splitlines()[items + 3 :]
    else:
        listed = path.with_suffix(".min")
        lines = listed.read_text().splitlines() if listed.exists() else []
    return {tuple(map(Decimal, line.split())) for line in lines if line.strip()}


def main() -> None:
    data = parser_with_data(__doc__).parse_args().data
    unit = typical_alone(solver.read(data / "fronts" / "random-3D-100.in")).statistics.seconds
    header("Instance", "Points", "Equal", "Seconds", "× random-3D-100", "MB")
    wrong = 0
    for path in [*sorted(data.glob("fronts/*.in")), *sorted(data.glob("voptlib/*.dat"))]:
        problem = solver.read(path)
        published = published_front(path, len(problem.items))
        front = typical_alone(problem)
        equal = front.status == "complete" and sorted(portfolio.values for portfolio in front) == sorted(published)
        wrong += bool(published) and not equal
        verdict = "yes" if equal else "NO" if published else "none published"
        seconds = front.statistics.seconds
        row([path.stem, len(front), verdict, seconds, seconds / unit, front.statistics.peak_memory_mb])
    raise SystemExit(wrong)


if __name__ == "__main__":
    main()
