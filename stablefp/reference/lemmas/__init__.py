"""Lemmas 11 to 21. A bound returns both sides and its slack; an identity returns both sides."""

from ._continuation import (
    absolute_series_bound,
    derivative_sum_bound,
    derivative_transform_identity,
    free_density_bound,
    h_in_sector,
    h_series_extended,
    series_identity,
)
from ._section4 import TailBounds, envelope_bound, tail_bounds, term_ratio_bound, window_bound
from ._supremum import (
    crossing_kernel,
    crossing_kernel_identity,
    low_level_limit,
    near_level_bound,
    near_level_limit,
)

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
    "near_level_bound",
    "near_level_limit",
    "series_identity",
    "tail_bounds",
    "term_ratio_bound",
    "window_bound",
]
