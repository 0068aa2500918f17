"""Estimates of running time, and the limit on them."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Real
from typing import NoReturn

_limit: ContextVar[float] = ContextVar("stablefp_cost_limit", default=60.0)
_started: ContextVar[float | None] = ContextVar("stablefp_started", default=None)
# Larger counts are all refused, and could overflow a float.
_COUNTLESS = 1e30


class CostError(ValueError):
    """Raised in place of a computation that is estimated to pass the cost limit."""

    __module__ = "stablefp.reference"


@contextmanager
def cost_limit(seconds: float) -> Iterator[None]:
    """Set the cost above which a call is refused.

    The limit is 60 seconds unless set here. It holds inside the `with` block, in the present
    thread only. The cost of each series and integral is predicted from its terms and its working
    precision, so most refusals come at once. The processor time that the call has already used
    counts too, so a prediction that was too low does not let it run on.

    Parameters
    ----------
    seconds
        The limit, in seconds of processor time. `math.inf` removes it.

    Examples
    --------
    >>> from stablefp.reference import CostError, cost_limit, theorem1
    >>> try:
    ...     with cost_limit(0.1):
    ...         theorem1.h_double_series(0, "0.1", "1.5")
    ... except CostError as error:
    ...     print(str(error).split(". ")[-1])
    To raise the limit, make the call inside `with stablefp.reference.cost_limit(seconds):`.
    """
    if isinstance(seconds, bool) or not isinstance(seconds, Real):
        raise TypeError(f"seconds must be a positive number, got {seconds!r}")
    if not seconds > 0:
        raise ValueError(f"seconds must be positive, got {seconds!r}")
    token = _limit.set(float(seconds) if seconds < _COUNTLESS else math.inf)
    try:
        yield
    finally:
        _limit.reset(token)


@contextmanager
def metered() -> Iterator[None]:
    """Count the time spent in the block against the limit, with that of any block around it."""
    token = _started.set(_started.get() or time.thread_time())
    try:
        yield
    finally:
        _started.reset(token)


def spent() -> float:
    """The processor time that the present call has used."""
    started = _started.get()
    return 0 if started is None else time.thread_time() - started


def bounded(count: float) -> float:
    """A count of any size and type as a float that is safe to compute with."""
    return float(max(-_COUNTLESS, min(count, _COUNTLESS)))


def estimate(
    bits: float, *, operations: float = 0, functions: float = 0, gammas: float = 0
) -> float:
    """Seconds for so many arithmetic operations, elementary functions and gamma functions."""
    bits, operations, functions, gammas = map(bounded, (bits, operations, functions, gammas))
    # Fitted to mpmath on Python's own integers, whose products take time bits^1.6.
    operation: float = 2e-6 * (1 + (bits / 1000) ** 1.6)
    return operation * (operations + functions * (8 + math.sqrt(bits)) + gammas * (20 + bits / 3))


def gamma_table_seconds(bits: int) -> float:
    """Seconds for the coefficients that mpmath prepares for its first gamma function at `bits`."""
    # It uses Taylor's series below 5000 bits, and Stirling's above.
    return (bits / (2400 if bits < 5000 else 5000)) ** 3


def _refuse(reason: str) -> NoReturn:
    raise CostError(
        f"{reason}, and the limit is {_limit.get():g} s. To raise the limit, make the call inside "
        "`with stablefp.reference.cost_limit(seconds):`."
    )


def charge(seconds: float, what: str) -> None:
    """Refuse the work described by `what` if it would take the present call past the limit."""
    seconds, used = bounded(seconds), spent()
    if seconds + used > _limit.get():
        after = "" if seconds > _limit.get() else f" on top of {used:.2g} s"
        _refuse(f"{what} would take about {seconds:.2g} s{after}")


def check_time() -> None:
    """Stop the present call if it has used up the limit. Long loops call this."""
    if spent() > _limit.get():
        _refuse(f"The call is unfinished after {spent():.2g} s")
