r"""Theorem 1: the joint law of the passage time, the position before it, and the jump.

$T_c$ is the first time that $X$ exceeds the level $c$, and $\overline X_t$ is the supremum up to
time $t$. Everything rests on the density of the process killed at $T_c$,

$$
h_c(x, t) = \frac{\mathbb{P}(X_t \in \mathrm{d}x,\ \overline X_t \le c)}{\mathrm{d}x}.
$$

The paper states the theorem for $c = 1$. The functions here take any `level`.
"""

from ._inversion import crossed_pdf, h_inversion
from ._occupation import occupation_density
from ._proof import continuation_identity
from ._scaling import scaling_identity
from ._series import h_derivative_series, h_double_series, h_term
from ._series import h_terms as h_terms
from ._time import time_cdf, time_pdf, time_sf
from ._triple import h, triple_pdf

__all__ = [
    "continuation_identity",
    "crossed_pdf",
    "h",
    "h_derivative_series",
    "h_double_series",
    "h_inversion",
    "h_term",
    "occupation_density",
    "scaling_identity",
    "time_cdf",
    "time_pdf",
    "time_sf",
    "triple_pdf",
]
