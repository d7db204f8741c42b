"""Results in the research format."""

from solver.exporting.blocks import printable
from solver.exporting.export import Export, plain_total
from solver.exporting.json_out import statistics_of
from solver.text.decimals import plain

_DIGITS = bytes.maketrans(b"\0\1", b"01")


def as_knp(export: Export) -> str:
    front, problem = export.result.front, export.result.front.problem
    lines = [
        f"{' '.join(totals[:-1])} {chosen[: len(problem.items)].tobytes().translate(_DIGITS).decode()}"
        for totals, chosen in export.listed(plain_total)
    ]
    figures = {
        "points": len(lines),
        "items": len(problem.items),
        "criteria": len(problem.criteria),
        "capacity": "none" if problem.budget is None else plain(problem.budget),
        "status": front.status,
    }
    lines += ["", *(f"{key} {value}" for key, value in (figures | statistics_of(front.statistics)).items())]
    return "\n".join([*lines, *(f"# {printable(caveat)}" for caveat in export.caveats)]) + "\n"
