"""A made-up export of several years' requests: a row for each phase and fund, and a total under each project."""

import random

HEAD = "Request year,Project no,Project name,Phase,Fund,Amount"


def write_export(folder, projects, raised=0, total="Total", years=100):
    """Returns its path, that of the scores, and for each project its year, its amounts and its score for jobs."""
    r, lines, scores, facts = random.Random(1), [HEAD], ["Project no,Jobs,Homes"], {}
    for number in range(1, projects + 1):
        year, jobs = 2030 - r.randrange(years) // 2, r.randint(1, 60) + raised
        parts = [
            (phase, fund)
            for phase in ("Design", "Build")[r.randrange(2) :]
            for fund in ("Bonds", "Grant")[r.randrange(2) :]
        ]
        amounts = [r.randint(2, 90) * 10_000 + raised for _ in parts]
        start = f"{year},{number:05},Scheme {number}"
        lines += [f"{start},{phase},{fund},{amount}" for (phase, fund), amount in zip(parts, amounts, strict=True)]
        lines.append(f"{start},,{total},{sum(amounts)}")
        scores.append(f"{number},{jobs},{r.randint(1, 9)}")
        facts[number] = year, amounts, jobs
    for name, content in (("requests.csv", lines), ("scores.csv", scores)):
        (folder / name).write_text("\n".join(content), encoding="utf-8")
    return folder / "requests.csv", folder / "scores.csv", facts
