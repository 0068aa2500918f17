"""Lemmas 11 to 21. A bound returns both sides and its slack; an identity returns both sides.

The level is 1 unless it is named, and a `depth` $d$ stands for the position $d$ below the level.
"""

from ._analytic import absolute_series_bound, h_in_sector, h_series_extended, series_identity
from ._edges import low_level_limit, meander_limit, near_level_bound, near_level_limit
from ._envelope import envelope_bound
from ._far_below import derivative_sum_bound, derivative_transform_identity, free_density_bound
from ._kernel import crossing_kernel, crossing_kernel_identity
from ._signs import window_bound
from ._sizes import TailBounds, tail_bounds, term_ratio_bound

__all__ = [
    "TailBounds",
    "absolute_series_bound",
    "crossing_kernel",
    "crossing_kernel_identity",
    "derivative_sum_bound",
    "derivative_transform_identity",
    "envelope_bound",
    "free_density_bound",
    "h_in_sector",
    "h_series_extended",
    "low_level_limit",
    "meander_limit",
    "near_level_bound",
    "near_level_limit",
    "series_identity",
    "tail_bounds",
    "term_ratio_bound",
    "window_bound",
]
