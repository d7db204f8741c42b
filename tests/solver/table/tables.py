"""Small projects for the tests. Row and column ids are their positions."""

from solver.table import edits, rules
from solver.table.columns import Column
from solver.table.table import CriterionSpec, Row, Table

PLAN = """
Id | Name   | Cost | Jobs | Y1   | Y2   | Fit    | Risk | District | Scheme | Needs  | Must
A1 | Pool   | $40  | 4    | $30  | $10  | High   | 10%  | North    | swim   |        | no
A2 | Lido   | $20  | 3    | $5   | $15  | low    | 30%  | north    | swim   |        |
B1 | Road   | $50  | 9    | $50  | $0   | Medium | 20%  | South    |        | b2     | no
B2 | Bridge | $10  | 1    | $2.5 | $7.5 | Low    | 5%   | South    | -      |        | yes
C1 | Park   | $30  | 2    | $0   | $30  | HIGH   | 0%   |          | -      | Lido   | no
"""
ID, NAME, COST, JOBS, Y1, Y2, FIT, RISK, DISTRICT, SCHEME, NEEDS, MUST = range(12)
POOL, LIDO, ROAD, BRIDGE, PARK = range(5)
HEADER, *CELLS = (tuple(cell.strip() for cell in line.split("|")) for line in PLAN.strip().splitlines())

BASE = Table(
    columns=tuple(Column(at, name) for at, name in enumerate(HEADER)),
    rows=tuple(Row(at, cells) for at, cells in enumerate(CELLS)),
    id_column=ID,
    name_column=NAME,
    cost_column=COST,
    criteria=(CriterionSpec(JOBS, "max"),),
    budget="100",
)

# One rule of each kind, with its sentence.
CAPS = rules.GroupLimits(
    column=COST,
    group=DISTRICT,
    amounts=(rules.GroupAmount("NORTH", "10", "45"), rules.GroupAmount("South", None, "60")),
)
SENTENCES = {
    rules.TotalLimit(column=Y1, at_most="80"): "Total Y1 is at most $80",
    rules.TotalLimit(column=COST, group=DISTRICT, at_least="15%"): (
        "Total Cost is at least 15% of the budget ($15) for each District"
    ),
    rules.CountLimit(group=DISTRICT, at_most="1"): "Choose at most 1 project for each District",
    rules.AverageLimit(column=RISK, at_least="0.05", at_most="0.2"): "Average Risk is from 5% to 20%",
    CAPS: "Each District has its own limit on Cost (2 groups, at most $105 in all)",
    rules.Lock(POOL, inside=False): "A1 Pool is locked out",
    rules.Needs(POOL, ROAD): "A1 Pool requires B1 Road",
    rules.AtMostOneOf((LIDO, ROAD, PARK)): "At most one of A2 Lido, B1 Road and C1 Park",
    rules.AllOrNone((POOL, PARK)): "All or none of A1 Pool and C1 Park",
    rules.Options(SCHEME, exactly=True): "Exactly one option for each Scheme",
    rules.LocksFrom(MUST): "A yes in Must locks a project in (1 project)",
    rules.NeedsFrom(NEEDS): "A project requires those listed in Needs (2 dependencies)",
}
RULED = edits.add_rules(BASE, list(SENTENCES))
