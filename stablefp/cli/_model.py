"""The event or the law that the options describe."""

import math
import re
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from stablefp.cli._parser import AT_HORIZON, UsageError
from stablefp.laws.crossing import Crossing, GivenCrossed
from stablefp.laws.law import Law
from stablefp.laws.motion import StableMotion
from stablefp.laws.passage import FirstPassage
from stablefp.laws.process import StableProcess

Event = FirstPassage | Crossing | GivenCrossed
_OPTIONS = {"up": "scale", "t": "horizon", "x": "level"}


@contextmanager
def as_usage() -> Iterator[None]:
    """Report the library's refusal as a bad argument, under the name of its option."""
    try:
        yield
    except ValueError as error:
        message = re.sub(
            r"\b(alpha|level|scale|up|down|drift|horizon|discount|t|x)\b(?= must| or down must)",
            lambda name: f"--{_OPTIONS.get(name[0], name[0])}",
            str(error),
        )
        raise UsageError(message) from None


def _level(options: Namespace) -> float:
    return 1.0 if options.level is None else float(options.level)


def _motion(options: Namespace) -> StableMotion:
    return StableMotion(options.alpha, options.scale, options.down or 0, options.drift or 0)


def crossing(options: Namespace) -> Crossing:
    horizon = math.inf if options.horizon is None else options.horizon
    return _motion(options).first_passage(_level(options), horizon)


def event(options: Namespace) -> Event:
    """The paper's event, unless an option of the general one is given, whatever its value."""
    if options.given_crossed:
        return crossing(options).given_crossed()
    if options.drift is options.down is options.horizon is None:
        return FirstPassage(options.alpha, _level(options), options.scale)
    return crossing(options)


def law(options: Namespace) -> Law:
    """The named law. An option that it would ignore is refused."""
    name, at_horizon = options.law, options.law in AT_HORIZON
    unused = "level" if at_horizon else "horizon"
    if getattr(options, unused) is not None:
        raise UsageError(f"the law of {name} does not depend on --{unused}")
    if at_horizon and options.horizon is None:
        raise UsageError(f"the law of {name} needs --horizon")

    if options.drift or options.down:
        if name not in ("value", "supremum"):
            raise UsageError(
                f"with --drift or --down, the law of {name} is only drawn: use 'stablefp summary', "
                "or 'stablefp probability' for the chance of crossing by a time"
            )
        motion = _motion(options)
        return (motion.value if name == "value" else motion.supremum)(options.horizon)

    process = StableProcess(options.alpha, options.scale)
    if name == "infimum":
        return process.infimum(options.horizon)
    if name == "hitting_time":
        return process.hitting_time(_level(options))
    owner = (
        process.extrema(options.horizon) if at_horizon else process.first_passage(_level(options))
    )
    result: Law = getattr(owner, name.removeprefix("passage_"))
    return result
