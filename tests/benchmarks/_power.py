"""Put exponents in a copy of the source off by 2%, one at a time, and see which test fails."""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from tests.benchmarks._timing import print_table

ROOT = Path(__file__).parents[2]
CHANGES = str.maketrans({"«": "(1.02 * (", "»": "))", "‹": "((", "›": ") ** 1.02)"})


class Exponents(NamedTuple):
    """Those of one file that one set of tests must guard.

    Each is marked «so», in a piece of source that occurs once. A factor whose exponent is an
    unwritten 1 is marked ‹so›.
    """

    path: str  # within the package
    tests: tuple[str, ...]  # pytest's arguments, at the project's root
    marked: dict[str, str]  # by label


def first_failure(copy, tests):
    """The name of the first test that fails, or None."""
    # Without -B, a change of the same length within a second would meet a stale cached module.
    command = [sys.executable, "-B", "-m", "pytest", "-x", "--tb=no", "-p", "no:cacheprovider"]
    result = subprocess.run([*command, *tests], cwd=copy, capture_output=True, text=True)
    if result.returncode == 0:
        return None
    if failed := re.search(r"^FAILED \S+::(\w+)", result.stdout, re.MULTILINE):
        return failed[1]
    raise RuntimeError(f"the tests did not run:\n{result.stdout}{result.stderr}")


def mutants(group):
    """Each label, with the file's source after its change."""
    source = (ROOT / "stablefp" / group.path).read_text(encoding="utf-8")
    for label, marked in group.marked.items():
        plain = re.sub("[«»‹›]", "", marked)
        if source.count(plain) != 1:
            raise LookupError(f"{group.path} should hold {plain!r} once")
        yield label, source.replace(plain, marked.translate(CHANGES))


def report(groups):
    """Print, for each exponent of each `Exponents`, the first test to fail."""
    trials = [(group, *mutant) for group in groups for mutant in mutants(group)]

    def rows(copy):
        for group, label, source in trials:
            path = copy / "stablefp" / group.path
            original = path.read_bytes()
            path.write_text(source, encoding="utf-8")
            yield label, first_failure(copy, group.tests) or "MISSED"
            path.write_bytes(original)

    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder)
        for part in "stablefp", "tests", "docs":
            shutil.copytree(ROOT / part, copy / part, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", copy)
        if any(first_failure(copy, tests) for tests in {group.tests for group in groups}):
            raise RuntimeError("the tests fail before any change")
        print_table(["Exponent, times 1.02", "First test to fail"], rows(copy))
