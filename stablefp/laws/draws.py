"""What `sample` returns: one named array for each part of the event."""

from dataclasses import dataclass, fields

from stablefp.numerics.elementary import Floats


@dataclass(frozen=True, eq=False)
class _Draws:
    def to_dict(self) -> dict[str, Floats]:
        """The arrays by name, not copied: for `pandas.DataFrame` or `numpy.savez`."""
        return {field.name: getattr(self, field.name) for field in fields(self)}


@dataclass(frozen=True, eq=False)
class PassageDraws(_Draws):
    """Independent draws of the first passage event, as arrays of one shape.

    A value beyond the range of float64 is `inf`, `-inf` or `0.0`, and never NaN.

    Attributes
    ----------
    time
        The time of the passage.
    position
        The value of the process just before the passage.
    jump
        The jump that crosses the level.
    undershoot
        `level - position`, with its own digits even when it is far below 1e-16.
    overshoot
        `position + jump - level`, likewise.
    supremum
        The running supremum just before the passage.
    supremum_time
        When that supremum was reached.
    """

    time: Floats
    position: Floats
    jump: Floats
    undershoot: Floats
    overshoot: Floats
    supremum: Floats
    supremum_time: Floats


@dataclass(frozen=True, eq=False)
class ExtremaDraws(_Draws):
    """Independent draws of the extrema up to a time `t`, as arrays of one shape.

    Attributes
    ----------
    supremum_time
        When the supremum was reached.
    supremum
        The supremum of the process up to `t`.
    value
        The value of the process at `t`.
    """

    supremum_time: Floats
    supremum: Floats
    value: Floats
