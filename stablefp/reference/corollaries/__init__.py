r"""Corollaries 2 to 6, the ladder process and the Brownian limit.

Theorem 1 fixes the level and lets the time vary. Most of what follows comes from doing the
opposite: as a function of $c$, $h_c(x, t)$ is the joint law of the value and the supremum.
$\overline G_t$ is the time at which the supremum $\overline X_t$ was reached.
"""

from ._extrema import (
    arcsine_identity,
    drawdown_pdf_given,
    extrema_pdf,
    supremum_and_time_pdf,
    supremum_pdf_given,
    supremum_time_pdf,
)
from ._infimum import infimum_extrema_pdf, infimum_identity
from ._killed import h_integral, survival_probability
from ._ladder import (
    ladder_density,
    ladder_exponent,
    ladder_exponent_identity,
    ladder_transform_identity,
)
from ._passage import jump_pdf_given, supremum_cdf_given, triple_supremum_pdf
from ._remarks import negative_meander_limit, rescaled_supremum_pdf, unbeaten_jumps
from ._slope import ladder_density_integral, ladder_density_series
from ._value_supremum import (
    brownian_limit,
    brownian_value_supremum_pdf,
    value_supremum_pdf,
    value_supremum_pdf_series,
)

__all__ = [
    "arcsine_identity",
    "brownian_limit",
    "brownian_value_supremum_pdf",
    "drawdown_pdf_given",
    "extrema_pdf",
    "h_integral",
    "infimum_extrema_pdf",
    "infimum_identity",
    "jump_pdf_given",
    "ladder_density",
    "ladder_density_integral",
    "ladder_density_series",
    "ladder_exponent",
    "ladder_exponent_identity",
    "ladder_transform_identity",
    "negative_meander_limit",
    "rescaled_supremum_pdf",
    "supremum_and_time_pdf",
    "supremum_cdf_given",
    "supremum_pdf_given",
    "supremum_time_pdf",
    "survival_probability",
    "triple_supremum_pdf",
    "unbeaten_jumps",
    "value_supremum_pdf",
    "value_supremum_pdf_series",
]
