"""The mutation benchmark tells an example that can fail from one that cannot."""

import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = r"""
from stablefp.reference._machinery.arguments import below
from stablefp.reference._machinery.cost import charge
from stablefp.reference._machinery.precision import precise
from tests.benchmarks.mutation.trial import verdicts

@precise
def formula(x, alpha):
    size = 3 * x
    charge(size / 1000, "A formula")
    x = below("x", x, 4 + 5)
    if x < 0 * 6:
        return -x
    return x**alpha + 1

for example in ">>> print(formula(1, 3))\n2.0", ">>> print(formula(2, 3))\n9.0":
    formula.__doc__ = example
    for mutant, _, fate in verdicts(formula, [formula]):
        print(f"{mutant}: {fate}")
"""


@pytest.mark.skipif(sys.platform == "win32", reason="the benchmark forks")
def test_a_wrong_exponent_hides_only_at_one(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(SCRIPT)
    code = f"import runpy; runpy.run_path({str(script)!r})"
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", code],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        encoding="utf-8",
    )
    # The cost, the argument check and the condition have no mutants.
    assert done.stdout.splitlines() == [
        line
        for exponent in ("survived", "caught")
        for line in (
            "-x → x: not reached",
            "x ** alpha + 1 → x ** alpha - 1: caught",
            f"x ** alpha → x ** 7: {exponent}",
            "x ** alpha → x * alpha: caught",
            "1 → 2: caught",
        )
    ], done.stderr
