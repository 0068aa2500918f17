"""The arguments that every form of h takes."""

from .._machinery.arguments import Number, index, positive, real
from .._machinery.precision import Real


def point(x: Number, t: Number, alpha: Number, level: Number) -> tuple[Real, Real, Real, Real]:
    """The position, the time, the index and the level, checked and exact."""
    return real("x", x), positive("t", t), index(alpha), positive("level", level)
