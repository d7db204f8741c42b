"""Kernels against naive versions, compiled and with the JIT off."""

import os
import subprocess
import sys
from itertools import product

import numpy as np
import pytest

import solver
from solver.labeling.exact import bounded, dominance, region
from solver.labeling.exact.corners import list_corners
from solver.labeling.exact.grouping import grouped
from solver.labeling.runtime import compiler, jit
from solver.labeling.runtime.control import Control
from solver.labeling.runtime.pool import Pool
from tests import oracle
from tests.support import ROOT, points, problem_of, tiny_tuning


@pytest.mark.parametrize(("count", "columns", "most"), [(1, 2, 5), (17, 1, 5), (300, 3, 8), (280, 9, 2**61)])
def test_naive_dominance(count, columns, most):
    rows = np.random.default_rng(count).integers(0, most, (count, columns))
    with Pool(Control()) as pool:
        kept = dominance.nondominated(rows, columns, columns, pool)
    assert sorted(map(tuple, kept.tolist())) == sorted(oracle.pareto(set(map(tuple, rows.tolist()))))


def beats(row, other, criteria, compared):
    at_least = (row[:, :compared] >= other[:compared]).all(axis=1)
    larger = (row[:, :criteria] > other[:criteria]).any(axis=1)
    rest = other[compared:].tolist()
    return (at_least & larger).any() or any(rival[compared:].tolist() > rest for rival in row[at_least])


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(
    ("count", "criteria", "compared", "total", "step"),
    [(513, 1, 2, 900, 1), (2600, 2, 2, 5000, 2**48), (2049, 3, 5, 12, 1), (3000, 4, 6, 40, 10**9), (700, 2, 300, 2, 1)],
)
def test_dominance_across_blocks_keeps_the_tie_rule(count, criteria, compared, total, step, threads):
    """Many rows tie, or differ by less than a key can show."""
    random = np.random.default_rng(count)
    shares = random.multinomial(total, random.dirichlet(np.ones(compared), count))
    rows = np.column_stack([shares * step - random.integers(0, 2, shares.shape), random.integers(0, 2, count)])
    rows = np.column_stack([rows, random.permutation(count)])
    among = random.permutation(count)[: count - count // 2000]
    with Pool(Control(), threads) as pool:
        kept = dominance.nondominated(rows, criteria, compared, pool, among)
    listed = rows[among]
    assert sorted(kept[:, -1]) == sorted(row[-1] for row in listed if not beats(listed, row, criteria, compared))


def test_naive_dominance_over_two_blocks():
    rows = np.random.default_rng(0).integers(0, 30, (600, 2))
    with Pool(Control(), threads=2) as pool:
        kept = dominance.nondominated(rows, 2, 2, pool)
    assert sorted(map(tuple, kept.tolist())) == sorted(oracle.pareto(set(map(tuple, rows.tolist()))))


def test_grouping_puts_neighbours_together():
    points = np.random.default_rng(0).integers(0, 1000, (4096, 2)) * [1, 10**12]
    with Pool(Control(), threads=2) as pool:
        rows = grouped(points, np.arange(4096), 2, 16, pool)
    assert sorted(rows) == list(range(4096))
    areas = (np.ptp(points[rows].reshape(-1, 16, 2), axis=1) / np.ptp(points, axis=0)).prod(axis=1)
    assert areas.sum() < 1.5


def test_dominance_with_outliers():
    rows = np.random.default_rng(1).multinomial(90, [1 / 4] * 4, 4500)
    rows = np.column_stack([rows, np.zeros(len(rows), int)])
    rows[1::3][:40] += np.random.default_rng(2).integers(-200, 9, (40, 5)) * np.eye(5, dtype=int)[np.arange(40) % 5]
    with Pool(Control(), threads=2) as pool:
        kept = dominance.nondominated(rows, 5, 5, pool)
    distinct = np.unique(rows, axis=0)
    assert sorted(kept.tolist()) == [row.tolist() for row in distinct if (distinct >= row).all(axis=1).sum() == 1]


@pytest.mark.parametrize("criteria", [1, 2, 3, 4])
def test_naive_corners_cover_exactly_what_no_point_matches(criteria):
    grid = np.array(list(product(range(6), repeat=criteria)))
    for seed in range(5):
        drawn = np.random.default_rng(seed).multinomial(7, [1 / criteria] * criteria, 40) % 5
        front = np.array(sorted(oracle.pareto(set(map(tuple, drawn.tolist())))))
        corners = list_corners(front, 10_000, Control())
        above_a_corner = (grid[:, None] > corners).all(axis=2).any(axis=1)
        assert (above_a_corner == ~(grid[:, None] <= front).all(axis=2).any(axis=1)).all()


def test_naive_fronts_through_every_kernel(monkeypatch):
    monkeypatch.setattr(bounded.BoundedSearch, "tuning", tiny_tuning(growth=3, table_steps=8))
    for seed in range(12):
        case = oracle.random_case(seed, most_items=7, with_rules=seed % 2)
        assert points(solver.solve(problem_of(case))) == list(oracle.front(case))
    case = oracle.case_of_shared_limits(0)
    assert points(solver.solve(problem_of(case))) == list(oracle.front(case))


def python(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, env=os.environ | environment, capture_output=True, text=True)


def test_the_same_checks_pass_with_the_jit_off():
    files = (__file__, ROOT / "tests/solver/labeling/test_branching.py")
    run = python("-m", "pytest", "-n0", *files, "-k", "naive", "-p", "no:cacheprovider", NUMBA_DISABLE_JIT="1")
    assert run.returncode == 0, run.stdout


@pytest.mark.parametrize("kernel", [dominance._mark_beaten, region._judge])
def test_the_search_loops_are_vector_code(kernel):
    assert "<16 x i" in str(compiler.llvm_module(kernel.function, kernel.signature, jit.HELPERS))


def test_help_imports_neither_numba_nor_qt():
    run = python("-X", "importtime", "-m", "solver.cli", "solve", "--help")
    assert "--votes-by" in run.stdout
    assert "numba" not in run.stderr
    assert "PySide6" not in run.stderr
