"""The trapezoid rule, which converges geometrically on analytic integrands that die away.

mpmath's `quad` has an absolute tolerance and samples to a fixed depth in each tail. Here values
may be as small as exp(-1e100), and the far tails are the dearest points.
"""

import itertools
import statistics
from collections.abc import Callable

from .arguments import LARGEST_MAGNITUDE
from .cost import charge, check_time, spent
from .precision import Complex, Real, accuracy, check_cancellation, mp, target

# The pace is read from this many nodes, as one that fills a cache says little about the rest.
_TIMED = 8


class _Nodes:
    """The values of an integrand so far: their sum, the sum of their moduli, and their cost."""

    def __init__(self, term: Callable[[Real], Complex], seconds: float) -> None:
        self.term, self.seconds, self.started = term, seconds, spent()
        self.total = self.mass = mp.zero
        self.times: list[float] = []

    def add(self, u: Real, weight: int) -> Real:
        """Add the value at `u`, and return its modulus."""
        check_time()
        started = spent()
        value = self.term(u)
        self.times.append(spent() - started)
        size = abs(value)
        self.total += weight * value.real
        self.mass += weight * size
        return size

    def afford(self, more: int) -> None:
        """Refuse `more` nodes if they are too many, by the estimate or by the pace so far."""
        count = len(self.times) + more
        seconds = count * self.seconds - (spent() - self.started)
        if len(self.times) >= _TIMED:
            pace = max(statistics.median(self.times[-_TIMED:]), min(self.times[-3:]))
            seconds = max(seconds, more * pace)
        charge(max(seconds, 0), f"An integral of {count} nodes or more at {mp.prec} bits")


def trapezoid(
    term: Callable[[Real], Complex], step: Real, node_seconds: float, *, symmetric: bool = False
) -> Real:
    """The real part of the integral of `term` over the line, right to the call's target.

    The modulus of `term` must not rise again once it is negligible. If `symmetric`, the real part
    is even and only u >= 0 is visited. The step is halved until two sums agree to the target; as a
    halving about squares the error, the last sum is far better than that.
    """
    negligible = mp.ldexp(1, -accuracy())
    weight = 2 if symmetric else 1
    nodes = _Nodes(term, node_seconds)
    nodes.afford(2 * target())
    # The modulus at each multiple of the step.
    sizes = {0: nodes.add(mp.zero, 1)}
    for direction in (1,) if symmetric else (1, -1):
        for j in itertools.count(direction, direction):
            sizes[j] = nodes.add(j * step, weight)
            if sizes[j] <= negligible * nodes.mass:
                break
            # However soon the march ends, a halving follows.
            nodes.afford(max(len(sizes), 2 * target() - len(sizes)))
    while nodes.mass:
        # Tails that have proved negligible are left, so a narrow peak is closed in on.
        floor = negligible * nodes.mass / len(sizes)
        bulk = [j for j, size in sizes.items() if size > floor]
        low, high = max(min(bulk) - 1, min(sizes)), min(max(bulk) + 1, max(sizes))
        nodes.afford(high - low)
        coarse, step = 2 * nodes.total, step / 2
        sizes = {2 * j: sizes[j] for j in range(low, high + 1)}
        sizes |= {j: nodes.add(j * step, weight) for j in range(2 * low + 1, 2 * high, 2)}
        noise = mp.ldexp(negligible * nodes.mass, 16)
        if abs(nodes.total - coarse) <= max(mp.ldexp(abs(nodes.total), -target()), noise):
            check_cancellation(nodes.total, nodes.mass)
            break
    return nodes.total * step


def integrate(integrand: Callable[[Real], Real], scale: Real, node_seconds: float) -> Real:
    """The integral over (0, inf) of a function whose bulk is near `scale`.

    The substitution x = scale exp(sinh u) makes a power at either end die doubly exponentially.
    """

    def term(u: Real) -> Real:
        x = scale * mp.exp(mp.sinh(u))
        if abs(mp.mag(x)) > LARGEST_MAGNITUDE:
            raise ValueError(
                "the integral converges too slowly to be computed: its integrand is still not "
                f"negligible at {mp.nstr(x, 2)}"
            )
        return integrand(x) * x * mp.cosh(u)

    return trapezoid(term, mp.mpf(0.5), node_seconds)
