"""What a statement returns when it is an identity, a bound or a limit."""

from typing import NamedTuple

from .precision import Complex, Real, checked_sum


class Identity(NamedTuple):
    """The `left` and `right` sides of an equation, each computed by its own route."""

    left: Complex
    right: Complex


class Bound(NamedTuple):
    """The two sides of `value <= bound`, and `slack = bound - value` to full precision."""

    value: Real
    bound: Real
    slack: Real


class Limit(NamedTuple):
    """A `value` on its way to a limit, and that `limit`."""

    value: Real
    limit: Real


def with_slack(value: Real, bound: Real) -> Bound:
    """A `Bound` whose slack is right to every digit, however tight the bound is."""
    return Bound(value, bound, checked_sum([bound, -value]))
