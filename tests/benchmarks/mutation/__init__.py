"""How many slips in the reference's formulas are caught by each formula's own examples.

To try only some parts or functions, and see each one's survivors:

    python -m tests.benchmarks.mutation corollaries.extrema_pdf lemmas

A private function that a page lists is tried too, on the examples of the functions that call it.
"""

import functools
import inspect
import pkgutil
import re
import sys
from collections import Counter
from multiprocessing import get_context
from pathlib import Path

from stablefp import reference
from tests.benchmarks._timing import print_table

from .trial import CAUGHT, STALLED, SURVIVED, UNREACHED, verdicts

DOCS = Path(__file__).parents[3] / "docs"
LISTED = re.compile(r"^(?::::|<!-- *listing:) *(stablefp\.reference\.[\w.]+)", re.MULTILINE)


def is_formula(item):
    return inspect.isfunction(inspect.unwrap(item))


def calls(function, helper, public):
    """Whether `function` names `helper`, itself or through functions that are not `public`."""
    pending, seen = [inspect.unwrap(function)], set()
    while pending:
        caller = pending.pop()
        names = set(re.findall(r"\w+", inspect.getsource(caller)))
        items = [caller.__globals__.get(name) for name in names]
        items += [vars(kind).get(name) for kind in filter(inspect.isclass, items) for name in names]
        for item in set(filter(inspect.isfunction, items)) - seen - set(public):
            if item is helper:
                return True
            if item.__module__.startswith("stablefp"):
                seen.add(item)
                pending.append(inspect.unwrap(item))
    return False


@functools.cache
def subjects():
    """By "part.name", each function to mutate and the functions whose examples must notice."""
    found = {}
    for part in reference.__all__:
        module = getattr(reference, part)
        for name in module.__all__ if inspect.ismodule(module) else ():
            if is_formula(function := getattr(module, name)):
                found[f"{part}.{name}"] = function, [function]
    public = [function for function, _ in found.values()]
    pages = "".join(page.read_text(encoding="utf-8") for page in DOCS.rglob("*.md"))
    for path in LISTED.findall(pages):
        helper, (_, _, part, *rest) = pkgutil.resolve_name(path), path.split(".")
        if rest and is_formula(helper) and helper not in public:
            callers = [function for function in public if calls(function, helper, public)]
            found[f"{part}.{rest[-1]}"] = helper, [helper, *callers]
    return found


def try_subject(name):
    return [(str(mutant), line, fate) for mutant, line, fate in verdicts(*subjects()[name])]


def run(chosen=()):
    names = list(subjects())
    for choice in chosen:
        if not any(choice in (name, *name.split(".")) for name in names):
            sys.exit(f"no part or function of the reference is called {choice}")
    names = [name for name in names if not chosen or {name, *name.split(".")} & set(chosen)]

    fates, spotless = {}, Counter()
    # Each function gets a new process, with the reference as it was.
    with get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        for name, results in zip(names, pool.imap(try_subject, names), strict=True):
            missed = [result for result in results if result[2] in (SURVIVED, UNREACHED)]
            for part in name.split(".")[0], "all":
                fates.setdefault(part, Counter()).update(fate for _, _, fate in results)
                spotless[part, not missed] += bool(results)
            if missed:
                print(f"`{name}` misses {len(missed)} of {len(results)}:\n")
                for mutant, line, fate in missed:
                    print(f"- line {line}, {fate}: `{mutant}`")
                print(flush=True)

    def row(part):
        count, clean = fates[part], spotless[part, True]
        caught = count[CAUGHT] + count[STALLED]
        share = f"{caught} ({caught / max(count.total(), 1):.1%})"
        functions = f"{clean} of {clean + spotless[part, False]}"
        return part, count.total(), share, count[STALLED], functions

    header = ["Part", "Mutants", "Caught", "Of these, by the time limit", "Functions missing none"]
    print_table(header, map(row, sorted(fates, key=lambda part: part == "all")))
