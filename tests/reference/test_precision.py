"""The rules that every reference function keeps: precision, arguments, threads and imports."""

import ast
import inspect
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest

from stablefp import reference
from stablefp.reference import CostError, corollaries, cost_limit, lemmas, preliminaries, theorem1
from stablefp.reference._machinery.precision import checked_sum, mp, precise

h = theorem1.h


def test_the_result_is_an_ordinary_mpf_rounded_to_the_callers_precision():
    with mpmath.workdps(40):
        value = h(0.5, 30, 1.5)
        assert mpmath.mp.dps == 40
        assert value == +h(0.5, 30, 1.5, dps=60) == h(0.5, 30, 1.5, dps=40)
    assert type(value) is mpmath.mpf
    assert value != h(0.5, 30, 1.5)


def test_both_sides_of_a_statement_are_ordinary_numbers():
    sides = preliminaries.kendall_identity(1, 5, 1.5)
    assert type(sides.left) is type(sides.right) is mpmath.mpf
    assert pickle.loads(pickle.dumps(sides)) == sides
    assert type(lemmas.h_series_extended(1j, 50, 1.5)) is mpmath.mpc


def test_mpmaths_precision_is_never_written(monkeypatch):
    kind, writes = type(mpmath.mp), []
    write = kind.__setattr__

    def spy(context, name, value):
        if context is mpmath.mp:
            writes.append(name)
        write(context, name, value)

    monkeypatch.setattr(kind, "__setattr__", spy)
    h(0.5, 0.01, 1.5, dps=25)
    with pytest.raises(CostError):
        theorem1.h_double_series(0, 1e-6, 1.5)
    assert writes == []
    with mpmath.workdps(20):
        assert writes


def test_an_error_leaves_no_trace_on_the_next_call():
    before = h(0.5, 30, 1.5)
    with pytest.raises(ValueError, match="alpha"):
        theorem1.time_sf(1, 3, dps=80)
    after = h(0.5, 30, 1.5)
    assert type(after) is mpmath.mpf
    assert after == before


def test_threads_at_15_and_50_digits_do_not_disturb_each_other():
    points = [(0.5, 30, 1.31), (-1, 0.01, 1.62), (0, 100, 1.93)]

    def run(dps):
        return [h(*point, dps=dps) for point in points]

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            together = list(pool.map(run, [15, 50, 15, 50]))
    finally:
        sys.setswitchinterval(interval)
    assert together == [run(15), run(50)] * 2


def test_the_cost_limit_belongs_to_one_thread():
    with ThreadPoolExecutor(1) as pool:
        expected = pool.submit(h, 0.5, 30, 1.5).result()
        with cost_limit(1e-9):
            assert pool.submit(h, 0.5, 30, 1.5).result() == expected
            with pytest.raises(CostError):
                h(0.5, 30, 1.5)


@pytest.mark.parametrize(
    "half", ["0.5", "1/2", "5e-1", Fraction(1, 2), Decimal("0.5"), mpmath.mpf(0.5), np.float32(0.5)]
)
def test_every_kind_of_number_is_accepted(half):
    assert h(half, np.int64(30), 1.5) == h(0.5, 30.0, "3/2")


def test_a_float_is_binary_and_a_string_is_decimal():
    binary = h(0.1, 30, 1.5, dps=30)
    assert binary == h(Fraction(0.1), 30, 1.5, dps=30)
    assert binary != h("0.1", 30, 1.5, dps=30) == h(Fraction(1, 10), 30, 1.5, dps=30)


def test_an_mpf_keeps_all_its_bits_at_low_precision():
    x = mpmath.fsub(1, mpmath.ldexp(1, -200), exact=True)
    assert h(x, 30, 1.5) == h(1 - Fraction(1, 2**200), 30, 1.5) > 0


def test_a_decimal_stays_exact_through_a_composition_in_the_thin_tail():
    value = corollaries.extrema_pdf("0.999", "0.1", "-0.3", 1, "1.05", dps=30)
    rise = corollaries.ladder_density("0.1", "0.999", "1.05", dps=30)
    fall = preliminaries.hitting_pdf("-0.4", "0.001", "1.05", dps=30)
    assert mpmath.log(fall) < -1e40
    assert abs(value / (rise * fall) - 1) < 1e-15


@pytest.mark.parametrize(
    ("arguments", "kind", "message"),
    [
        ({"alpha": 1}, ValueError, r"alpha must be in \(1, 2\], got 1"),
        ({"alpha": "2.1"}, ValueError, r"alpha must be in \(1, 2\], got 2.1"),
        ({"t": 0}, ValueError, "t must be positive, got 0"),
        ({"level": -1}, ValueError, "level must be positive, got -1"),
        ({"x": float("nan")}, ValueError, "x must be a finite real number, got nan"),
        ({"t": mpmath.inf}, ValueError, "t must be a finite real number"),
        ({"x": "half"}, ValueError, "x must be a finite real number, got 'half'"),
        ({"x": "1/0"}, ValueError, "x must be a finite real number"),
        ({"t": "1e999999999"}, ValueError, "t must be 0 or of a size between"),
        ({"t": mpmath.ldexp(1, 10**12)}, ValueError, "t must be 0 or of a size between"),
        ({"x": 1j}, TypeError, "x must be a real number"),
        ({"x": [0.5]}, TypeError, "x must be a real number"),
        ({"x": None}, TypeError, "x must be a real number"),
        ({"t": True}, TypeError, "t must be a real number"),
        ({"dps": 0}, ValueError, "dps must be at least 1, got 0"),
        ({"dps": 2.5}, TypeError, "dps must be an integer"),
        ({"dps": 10**9}, CostError, "cost_limit"),
    ],
)
def test_bad_arguments_are_named(arguments, kind, message):
    with pytest.raises(kind, match=message):
        h(**{"x": 0, "t": 1, "alpha": 1.5} | arguments)


def test_a_formula_for_jumps_points_to_brownian_motion():
    with pytest.raises(ValueError, match="Brownian"):
        theorem1.triple_pdf(1, 0, 2, 2)


@pytest.mark.parametrize(
    ("seconds", "kind"), [(0, ValueError), (np.nan, ValueError), ("1", TypeError)]
)
def test_a_bad_cost_limit_is_named(seconds, kind):
    with pytest.raises(kind, match="seconds"), cost_limit(seconds):
        pass


def test_cancellation_is_repaired_or_reported():
    @precise
    def gap(exponent, *, dps=None):
        return checked_sum([mp.exp(mp.ldexp(1, exponent)), -mp.one])

    assert gap(-1000) == mpmath.ldexp(1, -1000)
    with cost_limit(0.05), pytest.raises(CostError):
        gap(-(10**9))


@pytest.mark.parametrize("module", [preliminaries, theorem1, corollaries])
def test_every_function_takes_dps(module):
    for name in module.__all__:
        assert "dps" in inspect.signature(getattr(module, name)).parameters, name


def test_the_reference_imports_nothing_from_the_float64_side():
    root = Path(reference.__file__).parent
    for path in root.rglob("*.py"):
        depth = len(path.relative_to(root).parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert node.level <= depth, path
                names = [] if node.level else [node.module]
            else:
                names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            for name in names:
                assert name.startswith("stablefp.reference") or "stablefp" not in name, path
