"""The mutation benchmark tells an example that can fail from one that cannot."""

import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = '''
from stablefp.reference._machinery.arguments import below
from stablefp.reference._machinery.cost import charge
from tests.benchmarks.mutation.trial import verdicts

def formula(x, alpha):
    """
    >>> print(formula({example})
    {value}
    """
    size = 3 * x
    charge(size / 1000, "A formula")
    x = float(below("x", x, 4 + 5))
    if x < 0 * 6:
        return -x
    return x**alpha + 1

for mutant, _, fate in verdicts(formula, [formula]):
    print(f"{{mutant}}: {{fate}}")
'''


@pytest.mark.skipif(sys.platform == "win32", reason="the benchmark forks")
@pytest.mark.parametrize(
    ("example", "value", "exponent"), [("1, 3)", 2.0, "survived"), ("2, 3)", 9.0, "caught")]
)
def test_a_wrong_exponent_hides_only_at_one(example, value, exponent, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(SCRIPT.format(example=example, value=value))
    code = f"import runpy; runpy.run_path({str(script)!r})"
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", code],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        encoding="utf-8",
    )
    # The cost, the argument check and the condition have no mutants.
    assert done.stdout.splitlines() == [
        "-x → x: not reached",
        "x ** alpha + 1 → x ** alpha - 1: caught",
        f"x ** alpha → x ** 7: {exponent}",
        "x ** alpha → x * alpha: caught",
        "1 → 2: caught",
    ], done.stderr
