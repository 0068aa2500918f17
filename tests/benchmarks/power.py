"""The power of the tests: put each exponent in the sampler off by 2%, and see them fail.

The source is copied first. Only tests at alpha = 1.5 are run: statistical ones, and for the
ladder ratio also the quadratures that check its density.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks._timing import print_table

ROOT = Path(__file__).parents[2]
LAWS = {
    "passage": ["test_passage_law.py"],
    "extrema": ["test_extrema_law.py", "test_variates.py"],
    "ratio": ["test_ladder_ratio.py"],
}
# The file, the tests to run, and for each exponent its source with the exponent in «».
EXPONENTS = [
    (
        "sampling/events.py",
        "passage",
        {
            "supremum: first beta parameter": "log_arcsine(«alpha - 1», 2 - alpha",
            "supremum: second beta parameter": "log_arcsine(alpha - 1, «2 - alpha»",
            "undershoot": "log_uniform(size, rng) / «(alpha - 1)»",
            "jump": "log_uniform(size, rng) / «-alpha»",
            "supremum in its time": "(«log_supremum» + log_ratio)",
            "V* in the supremum's time": "(log_supremum + «log_ratio»)",
            "depth in the descent": "return «alpha» * log_depth",
        },
    ),
    (
        "sampling/events.py",
        "extrema",
        {
            "supremum's time: first beta parameter": "log_arcsine(«positive», negative",
            "supremum's time: second beta parameter": "log_arcsine(positive, «negative»",
            "G in the supremum": "(«before» - log_tilted",
            "τ in the supremum": "«log_tilted_stable(alpha, positive, size, rng)»",
            "tilt in the supremum": "log_tilted_stable(alpha, «positive»",
            "V* in the supremum": "supremum += «log_ladder_ratio(alpha, size, rng)»",
            "1 − G in the depth": "(«after» - log_tilted",
            "τ in the depth": "«log_tilted_stable(alpha, negative, size, rng)»",
            "tilt in the depth": "log_tilted_stable(alpha, «negative»",
        },
    ),
    (
        "sampling/positive_stable.py",
        "passage",
        {
            "Kanter: the angle's share": "np.tan(math.pi / 2 * «beta / alpha» * u)",
            "Kanter: the ratio of sines": "log_k += «beta» *",
            "Kanter: the exponential": "log_tau -= «(alpha - 1)» *",
        },
    ),
    (
        "sampling/positive_stable.py",
        "extrema",
        {
            "tilted: the gamma's shape": "shape = 1 + «tilt * beta»",
            "tilted: the angle's weight": "<= «tilt» *",
            "tilted: the gamma": "log_tau -= «beta» *",
        },
    ),
    (
        "sampling/ladder_density.py",
        "ratio",
        {
            "Y": "* cotangent) / «alpha»",
            "p/f below 1": "np.exp(«(alpha - 1)» * np.minimum",
            "p: power of t": "np.exp(«alpha» * log_t",
            "p: power of 1 − t": "+ «beta» * (log_t - x)",
            "p: power in D": "-np.expm1(«alpha» * log_s)",
        },
    ),
    ("laws/_blocks.py", "passage", {"level in the time": "log_duration = «alpha» *"}),
    ("laws/_blocks.py", "extrema", {"horizon in the value": "np.log(t) / «alpha»"}),
]


def first_failure(copy, tests):
    """The name of the first test that fails, or None."""
    command = [sys.executable, "-m", "pytest", "-x", "--tb=no", "-p", "no:cacheprovider"]
    result = subprocess.run(
        [*command, "-k", "1.5", *tests],
        cwd=copy / "tests/sampling",
        capture_output=True,
        text=True,
    )
    if result.returncode == 0:
        return None
    if failed := re.search(r"^FAILED \S+::(\w+)", result.stdout, re.MULTILINE):
        return failed[1]
    raise RuntimeError(f"the tests did not run:\n{result.stdout}{result.stderr}")


def rows(copy):
    for name, law, exponents in EXPONENTS:
        path = copy / "stablefp" / name
        source = path.read_text()
        for label, marked in exponents.items():
            plain = re.sub("[«»]", "", marked)
            if source.count(plain) != 1:
                raise LookupError(f"{name} should hold {plain!r} once")
            changed = marked.replace("«", "(1.02 * (").replace("»", "))")
            path.write_text(source.replace(plain, changed))
            yield label, first_failure(copy, LAWS[law]) or "MISSED"
        path.write_text(source)


def run():
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        for part in "stablefp", "tests/sampling":
            shutil.copytree(ROOT / part, copy / part, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", copy)
        if any(first_failure(copy, tests) for tests in LAWS.values()):
            raise RuntimeError("the tests fail before any change")
        print_table(["Exponent, times 1.02", "First test to fail"], rows(copy))
