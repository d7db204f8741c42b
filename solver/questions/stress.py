"""How sure a choice is: the problem is solved again many times, with its numbers moved at random."""

from dataclasses import dataclass, replace

import numpy as np

from solver.choice.result import Result
from solver.errors import InputError
from solver.questions.perturbing import Perturber
from solver.questions.searching import Advance, Proof, proof_of, search_each, stopped, weakest
from solver.questions.weighing import TIE, Weighing
from solver.search.optimum import Effort, best_sum
from solver.text.decimals import readable
from solver.text.names import listing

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

    @property
    def vary(self) -> bool:
        return bool(self.scores or self.costs or self.weights)

    def on(self, result: Result) -> "Assumptions":
        """Without a cost column there is no cost to move."""
        return replace(self, costs=0) if result.table.cost_column is None else self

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


@dataclass(frozen=True)
class Tally:
    """What the runs come to. The regrets and `within` are on the scale of a `Run`."""

    runs: int  # fewer than were asked for after a stop, but at least one
    unproven: int
    without_portfolio: int
    over_budget_share: float
    infeasible_share: float
    highest_cost: float
    median_regret: float
    worst_regret: float
    given_regret: float  # with no number moved
    proof: Proof
    within: float | None  # None where nothing is proven of some run


@dataclass(frozen=True, eq=False)
class Stress:
    result: Result
    chosen: np.ndarray
    weighing: Weighing
    assumptions: Assumptions
    funded_share: np.ndarray  # (projects,)
    tally: Tally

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
    assumptions = assumptions.on(result)
    perturber = Perturber(result, assumptions.scores, assumptions.costs)
    weights = weighing.per_step * perturber.step_sizes
    as_given = _run(perturber, None, weights, chosen, np.inf, effort)

    def search(number: int, effort: Effort) -> Run | None:
        run = as_given
        if assumptions.vary:
            random = np.random.default_rng([assumptions.seed, number])
            factors = 1 + assumptions.weights * random.uniform(-1, 1, len(weights))
            moved = weights * factors / (weighing.shares @ factors)
            run = _run(perturber, random, moved, chosen, as_given.regret, effort)
        return None if stopped(effort) and run.proof == "open" else run

    runs = tuple(filter(None, search_each(search, range(assumptions.runs), effort, progress)))
    if not runs:
        return None
    funded = sum((run.chosen for run in runs if run.chosen is not None), np.zeros(len(chosen)))
    return Stress(result, chosen, weighing, assumptions, funded[: len(result.rows)] / len(runs), _tally(runs, as_given))


def _tally(runs: tuple[Run, ...], as_given: Run) -> Tally:
    regrets, within = [run.regret for run in runs], max(run.within for run in runs)
    return Tally(
        runs=len(runs),
        unproven=sum(run.proof == "open" for run in runs),
        without_portfolio=sum(run.chosen is None for run in runs),
        over_budget_share=sum(run.overruns for run in runs) / len(runs),
        infeasible_share=sum(not run.feasible for run in runs) / len(runs),
        highest_cost=max(run.cost for run in runs),
        median_regret=float(np.median(regrets)),
        worst_regret=max(regrets),
        given_regret=as_given.regret,
        proof=weakest(run.proof for run in runs),
        within=None if within == np.inf else within,
    )


def _run(
    perturber: Perturber,
    random: np.random.Generator | None,
    weights: np.ndarray,
    chosen: np.ndarray,
    accepted: float,
    effort: Effort,
) -> Run:
    knapsack = perturber.knapsack(random)
    optimum = best_sum(knapsack, weights, effort, chosen)
    best, gains = optimum.chosen, knapsack.gains
    lead = 0.0 if best is None else float((gains[best].sum(axis=0) - gains[chosen].sum(axis=0)) @ weights)
    regret = lead if lead > TIE else 0.0
    feasible = bool(knapsack.allows(chosen[None])[0])
    overruns = not replace(knapsack, rows=tuple(knapsack.rows[cap] for cap in perturber.caps)).allows(chosen[None])[0]
    funded = chosen if feasible and regret <= accepted + TIE else best
    return Run(
        funded, regret, perturber.cost_of(knapsack, chosen), overruns, feasible, proof_of(optimum), optimum.within
    )
