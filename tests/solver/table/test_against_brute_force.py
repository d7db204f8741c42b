"""Random tables and flags, solved by the command and by trying every portfolio in fractions."""

import csv
import itertools
import json
import random
from dataclasses import dataclass
from fractions import Fraction

import pytest

SCALE = {"high": Fraction(5), "medium": Fraction(3, 2), "low": Fraction(-1)}
DISTRICTS = ["North", "South", "East End"]


@dataclass
class Line:
    id: str
    name: str
    years: tuple
    jobs: Fraction
    fit: str
    risk: Fraction
    district: str
    scheme: str
    needs: list
    must: bool
    never: bool

    @property
    def cost(self):
        return self.years[0] + self.years[1]

    @property
    def merit(self):
        return self.jobs / 4 + SCALE[self.fit] - 3 * self.risk


def random_lines(draw):
    size = draw.randint(4, 8)
    return [
        Line(
            id=f"P-{at}",
            name=f"Road, bridge {at}" if at % 2 else f"Park {at}",
            years=(Fraction(draw.randint(-100, 900), 100), Fraction(draw.choice([0, 0, 2, 5]))),
            jobs=Fraction(draw.randint(-2, 6)),
            fit=draw.choice(list(SCALE)),
            risk=Fraction(draw.randint(0, 10), 20),
            district=draw.choice([*DISTRICTS, *DISTRICTS, ""]),
            scheme=draw.choice(["", "a", "b", "c"]),
            needs=draw.sample(range(size), draw.choice([0, 0, 0, 1, 2])),
            must=draw.random() < 0.12,
            never=draw.random() < 0.12,
        )
        for at in range(size)
    ]


def write_table(path, lines, draw):
    def any_case(text):
        return draw.choice([str.upper, str.lower, str])(text)

    def cells(line):
        needs = draw.choice([", ", ";"]).join(draw.choice([lines[at].id, lines[at].name]) for at in line.needs)
        years = f"{float(line.years[0]):.2f}", str(line.years[1] or "")
        words = map(any_case, (line.fit, line.district, line.scheme, needs))
        answers = (draw.choice(["Yes", "x"] if yes else ["no", ""]) for yes in (line.must, line.never))
        return [line.id, line.name, *years, str(line.jobs), f"{line.risk * 100}%", *words, *answers]

    header = ["Ref", "Title", "Y1", "Y2", "Jobs", "Risk", "Fit", "District", "Scheme", "Needs", "Must", "Never"]
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header, *map(cells, lines)])


def cost_of(chosen, district=None):
    return sum(line.cost for line in chosen if district in (None, line.district))


def mean(values):
    return sum(values) / len(values)


def random_rules(draw, lines, budget, caps):
    """Flags, and what each asks of a list of chosen lines."""
    districts = {line.district for line in lines} - {""}
    schemes = {line.scheme for line in lines} - {""}
    percent, amount = draw.randint(2, 30), draw.randint(4, 14)

    def options(chosen):
        return [sum(line.scheme == scheme for line in chosen) for scheme in schemes]

    rules = {
        ("--at-most-one-per", "Scheme"): lambda c: all(count <= 1 for count in options(c)),
        ("--exactly-one-per", "Scheme"): lambda c: all(count == 1 for count in options(c)),
        ("--include-from", "Must"): lambda c: all(line in c for line in lines if line.must),
        ("--exclude-from", "Never"): lambda c: not any(line.never for line in c),
        ("--requires-from", "Needs"): lambda c: all(lines[at] in c for line in c for at in line.needs),
        ("--limit", f"Y1<={amount}"): lambda c: sum(line.years[0] for line in c) <= amount,
        ("--limit", "Risk<=90%"): lambda c: sum(line.risk for line in c) <= Fraction(9, 10),
        ("--average", "Risk<=25%"): lambda c: not c or mean([line.risk for line in c]) <= Fraction(1, 4),
        ("--average", "Fit>=1.5"): lambda c: not c or mean([SCALE[line.fit] for line in c]) >= Fraction(3, 2),
        ("--limit-per", "District", f"Cost<={amount}"): lambda c: all(cost_of(c, d) <= amount for d in districts),
        ("--limit-per", "District", "projects<=1"): lambda c: all(
            sum(line.district == d for line in c) <= 1 for d in districts
        ),
        ("--requires", "p-0", "P-1"): lambda c: lines[0] not in c or lines[1] in c,
    }
    if budget is not None:
        share = budget * percent / 100
        rules["--limit-per", "District", f"Cost>={percent}%"] = lambda c: all(cost_of(c, d) >= share for d in districts)
        rules["--limit", f"Cost<={3 * percent}%"] = lambda c: cost_of(c) <= 3 * share
    picked = dict(draw.sample(sorted(rules.items(), key=lambda rule: rule[0]), draw.randint(1, 4)))
    if caps is not None:
        picked["--budgets-per", "District", "caps.csv"] = lambda c: all(cost_of(c, d) <= caps[d] for d in districts)
    return picked


def brute_force(lines, budget, rules):
    """The least cost of each point that no other beats."""
    cheapest = {}
    for size in range(len(lines) + 1):
        for chosen in itertools.combinations(lines, size):
            if (budget is None or cost_of(chosen) <= budget) and all(meets(chosen) for meets in rules):
                point = point_of(chosen)
                cheapest[point] = min(cost_of(chosen), cheapest.get(point, cost_of(chosen)))
    return {
        point: cost
        for point, cost in cheapest.items()
        if not any(other != point and other[0] >= point[0] and other[1] <= point[1] for other in cheapest)
    }


def point_of(chosen):
    return sum(line.merit for line in chosen), sum(SCALE[line.fit] for line in chosen)


@pytest.mark.parametrize("seed", range(150))
def test_the_front_is_that_of_brute_force(seed, tmp_path, monkeypatch, mokp):
    draw = random.Random(seed)
    monkeypatch.chdir(tmp_path)
    lines = random_lines(draw)
    write_table(tmp_path / "plan.csv", lines, draw)
    budget, caps = draw.choice([None, Fraction(draw.randint(5, 35)), Fraction(draw.randint(5, 35))]), None
    flags = ["--budget", "none" if budget is None else str(budget)]
    if draw.random() < 0.3 and any(line.district for line in lines):
        caps = {district: draw.randint(3, 15) for district in DISTRICTS}
        (tmp_path / "caps.csv").write_text("District,Budget\n" + "".join(f"{d},{n}\n" for d, n in caps.items()))
        if draw.random() < 0.5:
            budget, flags = Fraction(sum(caps.values())), []
    rules = random_rules(draw, lines, budget, caps)
    flags += ["--id", "Ref", "--name", "Title", "--blank", "zero", "--rating", "fit:HIGH=5,Medium=1.5,low=-1"]
    flags += ["--combine", "Cost=[Y1]+[Y2]", "--combine", "Merit=0.25*[Jobs] + [Fit] - 3*[Risk]"]
    flags += ["--cost", "Cost", "--max", "Merit", "--min", "Fit", *itertools.chain(*rules)]

    run = mokp("solve", "plan.csv", *flags, "--format", "json")

    expected = brute_force(lines, budget, rules.values())
    assert run.status == (0 if expected else 4), run.err
    result = json.loads(run.out, parse_float=Fraction)
    assert (result["budget"], result["items"]) == (budget, [line.name for line in lines])
    assert {tuple(each["values"]): each["cost"] for each in result["portfolios"]} == expected
    for portfolio in result["portfolios"]:
        chosen = [lines[item] for item in portfolio["items"]]
        assert (point_of(chosen), cost_of(chosen)) == (tuple(portfolio["values"]), portfolio["cost"])
        assert all(meets(chosen) for meets in rules.values())
