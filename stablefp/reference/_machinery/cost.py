"""Estimates of running time, and the limit on them."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Real

_limit: ContextVar[float] = ContextVar("stablefp_cost_limit", default=60.0)


class CostError(ValueError):
    """Raised in place of a computation that is estimated to pass the cost limit."""

    __module__ = "stablefp.reference"


@contextmanager
def cost_limit(seconds: float) -> Iterator[None]:
    """Set the cost above which a series or an integral is refused.

    The limit is 60 seconds unless set here. It holds inside the `with` block, in the present
    thread only. Costs are predicted from the number of terms and the working precision, not read
    from a clock, so a call is accepted or refused alike on every machine.

    Parameters
    ----------
    seconds
        The limit, in estimated seconds. `math.inf` removes it.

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
    token = _limit.set(float(seconds))
    try:
        yield
    finally:
        _limit.reset(token)


def estimate(
    bits: float, *, operations: float = 0, functions: float = 0, gammas: float = 0
) -> float:
    """Seconds for so many arithmetic operations, elementary functions and gamma functions."""
    bits = min(bits, 1e30)
    # Fitted to mpmath on Python's own integers, whose products take time bits^1.6.
    operation: float = 2e-6 * (1 + (bits / 1000) ** 1.6)
    return operation * (operations + functions * (8 + math.sqrt(bits)) + gammas * (20 + bits / 3))


def charge(seconds: float, what: str) -> None:
    """Refuse the work described by `what` if it would pass the limit."""
    if seconds > _limit.get():
        raise CostError(
            f"{what} would take about {seconds:.2g} s, and the limit is {_limit.get():g} s. To "
            "raise the limit, make the call inside `with stablefp.reference.cost_limit(seconds):`."
        )
