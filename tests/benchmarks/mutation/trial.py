"""Run examples against a function's mutants, each in a forked process, at little cost.

The examples run once as they are. That run shows which statements they reach, and remembers every
value that they get from the rest of the reference. A mutant that they do not reach is not run, and
any other pays only for the values that it changes.
"""

import ast
import copy
import doctest
import functools
import inspect
import numbers
import os
import signal
import sys
import textwrap
import time
import types
import warnings
from collections import Counter

import mpmath

from stablefp.reference._machinery import precision

from .mutants import Formulas, Mutant

CAUGHT, STALLED, SURVIVED, UNREACHED = "caught", "stalled", "survived", "not reached"
# A mutant is stopped after this multiple of the examples' own time, plus so many seconds.
PATIENCE, GRACE = 2, 0.5
MEMORY = 2**32


def passes(owners):
    """Whether the doctests of all the `owners` pass. The first failure ends the run."""
    runner = doctest.DocTestRunner(optionflags=doctest.FAIL_FAST, verbose=False)
    for owner in owners:
        names = dict(inspect.unwrap(owner).__globals__)
        test = doctest.DocTestParser().get_doctest(owner.__doc__ or "", names, "", "", 0)
        if runner.run(test, out=lambda report: None).failed:
            return False
    return True


def install(function, tree):
    """Give `function` the code of `tree`, so that every reference to it has that code."""
    module = ast.fix_missing_locations(ast.Module([tree], []))
    constants = compile(module, "<mutant>", "exec").co_consts
    function.__code__ = next(
        code for code in constants if isinstance(code, types.CodeType) and code.co_name == tree.name
    )


class Probes(ast.NodeTransformer):
    """Put a call of `_probe(line)` before each statement."""

    def visit(self, node):
        self.generic_visit(node)
        if isinstance(node, ast.stmt):
            return [ast.parse(f"_probe({node.lineno})").body[0], node]
        return node


def modules():
    return [module for name, module in sys.modules.items() if name.startswith("stablefp.reference")]


def remember_values(reached):
    """Cache each function that takes `dps`, except in calls that add to the counter `reached`."""

    @functools.cache
    def remembering(function):
        values = {}

        @functools.wraps(function)
        def wrapper(*args, **kwargs):
            given = *args, *kwargs.values()
            if not all(isinstance(a, numbers.Number | str | None) for a in given):
                return function(*args, **kwargs)
            inherited = precision.accuracy() if precision._calls else 0
            key = given, *map(type, given), *kwargs, mpmath.mp.prec, inherited
            if key in values:
                return values[key]
            before = reached.total()
            value = function(*args, **kwargs)
            if reached.total() == before and isinstance(value, numbers.Number | tuple):
                values[key] = value
            return value

        return wrapper

    for module in modules():
        for name, item in list(vars(module).items()):
            if inspect.isfunction(item) and "dps" in inspect.signature(item).parameters:
                setattr(module, name, remembering(item))


def forget_caches():
    """Empty the reference's own caches, which may hold what the true code computed."""
    for module in modules():
        for item in vars(module).values():
            if hasattr(item, "cache_clear") and "._machinery" not in item.__module__:
                item.cache_clear()


def forked(job):
    """The exit code of `job` in a child process. A negative code is the signal that ended it."""
    sys.stdout.flush()
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    code = 1
    try:
        code = job()
    finally:
        os._exit(code)


def verdicts(function, owners):
    """Each mutant of `function` with its line and its fate under the examples of `owners`.

    This changes the reference in memory, so call it in a process that can be thrown away.
    """
    import resource  # Like fork, it is not on Windows.

    function = inspect.unwrap(function)
    lines, first = inspect.getsourcelines(function)
    tree = ast.increment_lineno(ast.parse(textwrap.dedent("".join(lines))), first - 1).body[0]
    mutants = list(Formulas(tree, function.__globals__).mutants())
    if not mutants:
        return

    reached, original = Counter(), function.__code__
    function.__globals__["_probe"] = lambda line: reached.update([line])
    install(function, Probes().generic_visit(copy.deepcopy(tree)))
    remember_values(reached)
    forget_caches()
    start = time.process_time()
    if not passes(owners):
        raise RuntimeError(f"the examples of {function.__name__} fail with no mutant")
    limit = PATIENCE * (time.process_time() - start) + GRACE
    function.__code__ = original
    forget_caches()

    def try_out(mutant):
        install(function, mutant.apply(tree))
        warnings.simplefilter("ignore")
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
        signal.setitimer(signal.ITIMER_PROF, limit)
        return 0 if passes(owners) else 1

    # If the true code failed here too, every mutant would count as caught.
    if forked(functools.partial(try_out, Mutant({}, tree))):
        raise RuntimeError(f"the examples of {function.__name__} fail in a trial with no change")
    for mutant in mutants:
        line = mutant.statement.lineno
        if line in reached:
            code = forked(functools.partial(try_out, mutant))
            yield mutant, line, SURVIVED if code == 0 else CAUGHT if code > 0 else STALLED
        else:
            yield mutant, line, UNREACHED
