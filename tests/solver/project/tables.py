"""Small projects for the tests. Row and column ids are their positions."""

from solver.project.columns import Column
from solver.project.table import CriterionSpec, Project, Row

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

BASE = Project(
    columns=tuple(Column(at, name) for at, name in enumerate(HEADER)),
    rows=tuple(Row(at, cells) for at, cells in enumerate(CELLS)),
    id_column=ID,
    name_column=NAME,
    cost_column=COST,
    criteria=(CriterionSpec(JOBS, "max"),),
    budget="100",
)
