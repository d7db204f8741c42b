"""How sure a choice is: the problem is solved again many times, with its numbers moved at random."""

from dataclasses import dataclass, replace
from decimal import ROUND_CEILING
from functools import cached_property

import numpy as np

from solver.choice.explaining import share_text
from solver.decimals import readable
from solver.errors import InputError
from solver.names import counted, listing
from solver.optimum import Effort, best_sum
from solver.project.result import Result
from solver.questions.searching import Advance, Proof, proof_of, proven_words, search_each, stopped, weakest
from solver.questions.varying import Varying
from solver.questions.weighing import TIE, Weighing
from solver.questions.words import percent

SAFE, OUT = 0.9, 0.1  # the shares of runs from which a project is safe, and up to which it is out
MOST_RUNS = 100_000


@dataclass(frozen=True)
class Assumptions:
    """How far each kind of number may be off, either way, as a share of itself."""

    scores: float = 0
    costs: float = 0
    weights: float = 0
    runs: int = 200
    seed: int = 1

    def __post_init__(self) -> None:
        if not all(0 <= spread <= 1 for spread in (self.scores, self.costs, self.weights)):
            raise InputError("A spread must be from 0% to 100%.")
        if not 1 <= self.runs <= MOST_RUNS or self.seed < 0:
            raise InputError(f"There can be from 1 to {MOST_RUNS:,} runs, and the seed must be 0 or more.")

    def __str__(self) -> str:
        spreads = {"score": self.scores, "cost": self.costs, "weight": self.weights}
        parts = [f"each {kind} by up to {readable(100 * spread, 4)}%" for kind, spread in spreads.items() if spread]
        return f"moves {listing(parts)} either way, independently and uniformly" if parts else "moves no number"


@dataclass(frozen=True)
class Run:
    """Values are on the scale from the front's worst (0) to its best (1)."""

    chosen: np.ndarray | None  # what the run funds; None if it found no portfolio
    regret: float  # how far the choice trails the run's best
    cost: float  # of the choice
    overruns: bool  # whether the choice exceeds the budget or another cap on spending
    feasible: bool  # whether the choice meets every rule
    proof: Proof
    within: float


@dataclass(frozen=True, eq=False)
class Stress:
    result: Result
    chosen: np.ndarray
    weighing: Weighing
    assumptions: Assumptions
    as_given: Run  # with no number moved
    runs: tuple[Run, ...]  # fewer than were asked for after a stop, but at least one

    @cached_property
    def funded_share(self) -> np.ndarray:
        nothing = np.zeros(len(self.chosen))
        return sum((run.chosen for run in self.runs if run.chosen is not None), nothing) / len(self.runs)

    @property
    def over_budget_share(self) -> float:
        return sum(run.overruns for run in self.runs) / len(self.runs)

    @property
    def infeasible_share(self) -> float:
        return sum(not run.feasible for run in self.runs) / len(self.runs)

    @property
    def regret(self) -> tuple[float, float]:
        """The median and the worst."""
        regrets = [run.regret for run in self.runs]
        return float(np.median(regrets)), max(regrets)

    @property
    def highest_cost(self) -> float:
        return max(run.cost for run in self.runs)

    @property
    def proof(self) -> Proof:
        return weakest(run.proof for run in self.runs)

    def groups(self) -> dict[str, list[int]]:
        """The items that are safe, borderline and out, the most often funded first."""
        groups: dict[str, list[int]] = {"safe": [], "borderline": [], "out": []}
        for item in np.argsort(-self.funded_share, kind="stable").tolist():
            groups[verdict(self.funded_share[item])].append(item)
        return groups


def verdict(share: float) -> str:
    return "safe" if share >= SAFE else "out" if share <= OUT else "borderline"


def stress(
    result: Result,
    chosen: np.ndarray,
    weighing: Weighing,
    assumptions: Assumptions,
    effort: Effort,
    progress: Advance | None = None,
) -> Stress | None:
    """None if it is stopped before a run ends. Each run has the effort's whole time limit, and its own seed.

    A run keeps the choice where that meets the rules and trails the run's best by no more than it does with the
    numbers as given. So neither a tie nor a compromise that the user has accepted counts as a doubt.
    """
    varying = Varying(result, assumptions.scores, assumptions.costs)
    weights = weighing.per_step * varying.step_sizes
    as_given = _run(varying, None, weights, chosen, np.inf, effort)

    def search(number: int, effort: Effort) -> Run | None:
        run = as_given
        if assumptions.scores or assumptions.costs or assumptions.weights:
            random = np.random.default_rng([assumptions.seed, number])
            factors = 1 + assumptions.weights * random.uniform(-1, 1, len(weights))
            moved = weights * factors / (weighing.shares @ factors)
            run = _run(varying, random, moved, chosen, as_given.regret, effort)
        return None if stopped(effort) and run.proof == "open" else run

    runs = tuple(filter(None, search_each(search, range(assumptions.runs), effort, progress)))
    return Stress(result, chosen, weighing, assumptions, as_given, runs) if runs else None


def _run(
    varying: Varying,
    random: np.random.Generator | None,
    weights: np.ndarray,
    chosen: np.ndarray,
    accepted: float,
    effort: Effort,
) -> Run:
    knapsack = varying.knapsack(random)
    optimum = best_sum(knapsack, weights, effort, chosen)
    best, gains = optimum.chosen, knapsack.gains
    lead = 0.0 if best is None else float((gains[best].sum(axis=0) - gains[chosen].sum(axis=0)) @ weights)
    regret = lead if lead > TIE else 0.0
    feasible = bool(knapsack.allows(chosen[None])[0])
    overruns = not replace(knapsack, rows=tuple(knapsack.rows[cap] for cap in varying.caps)).allows(chosen[None])[0]
    funded = chosen if feasible and regret <= accepted + TIE else best
    return Run(funded, regret, varying.cost_of(knapsack, chosen), overruns, feasible, proof_of(optimum), optimum.within)


def findings(test: Stress) -> list[str]:
    counts = {name: len(items) for name, items in test.groups().items()}
    said = [
        f"Safe (funded in at least {SAFE:.0%} of runs): {counts['safe']:,}. Borderline: {counts['borderline']:,}. "
        f"Out ({OUT:.0%} or fewer): {counts['out']:,}."
    ]
    if test.over_budget_share or (test.assumptions.costs and test.result.project.cost_column is not None):
        project, share = test.result.project, share_text(test.over_budget_share)
        highest = project.unit(project.cost_column).show(test.highest_cost, digits=4)
        said.append(f"The choice overruns the budget or another cap in {share} of runs, and costs {highest} at worst.")
    if test.infeasible_share > test.over_budget_share:
        said.append(f"It breaks one rule or another in {share_text(test.infeasible_share)} of runs.")
    median, worst, given = (_loss(test, loss) for loss in (*test.regret, test.as_given.regret))
    said.append(f"Against each run's best, the choice loses {median} at the median, and {worst} at worst.")
    if test.as_given.regret:
        said.append(f"It loses {given} with the numbers as given, so a run keeps it unless it loses more.")
    if none := sum(run.chosen is None for run in test.runs):
        said.append(f"In {counted(none, 'run')} no portfolio was found that meets the rules, so nothing was funded.")
    return said


def _loss(test: Stress, regret: float) -> str:
    """A share of the value is easier to grasp, but means little where some criteria count against it."""
    value = test.weighing.value(test.chosen)
    if not regret:
        return "nothing"
    if value > 0 and (test.result.space.model.signs > 0).all():
        return f"{percent(regret / value)} of its value"
    return f"{percent(regret)} of the front's range"


def caveats(test: Stress) -> list[str]:
    """What the figures rest on."""
    asked, done = test.assumptions.runs, len(test.runs)
    runs = counted(done, "run") if done == asked else f"{done:,} of {asked:,} runs, after a stop"
    said = [
        f"This is a simulation, and only as good as its assumptions ({runs}; seed {test.assumptions.seed}): "
        f"a run {test.assumptions}."
    ]
    unproven = [run.within for run in test.runs if run.proof == "open"]
    if not unproven:
        return [*said, f"Each run's best is {proven_words(test.proof)}.", str(test.weighing)]
    by = "" if max(unproven) == np.inf else f", by at most {percent(max(unproven), ROUND_CEILING)} of the range"
    early = f"In {counted(len(unproven), 'run')} the search ended early, and its best may be beaten{by}."
    return [*said, early, str(test.weighing)]
