r"""The functions of Propositions 7 to 10 are in `stablefp.reference.propositions`.

The first three propositions are general, so they take the process as keyword arguments, each of
which is itself a function.

| Keyword | Meaning |
|---|---|
| `levy_density(z)` | The density of the Lévy measure $\Pi$ at $z > 0$. |
| `levy_tail(z)` | $\overline\Pi(z)$, the rate of jumps above $z$. |
| `value_pdf(x, t)` | $g_t(x)$, the density of $X_t$. |
| `hitting_pdf(x, t)` | $f_x(t)$, the density of the time to hit $x$. |
| `killed_pdf(x, t, c)` | $h_c(x, t)$, the density of $X_t$ on $\{\overline X_t \le c\}$. |
| `joint_pdf(x, w, t)` | The joint density of $X_t$ and $\overline X_t$. |
| `occupation(x, c)` | $v_c(x)$, the integral of $h_c(x, t)$ over time. |

They are called with mpmath numbers. Those that are integrated must be smooth, apart from
$x = 0$ and the ends of the range, and have a single bulk.

A result is no better than the functions that you pass. The functions of `stablefp.reference` take
their precision from the call that they are in, unless you fix their `dps`. A formula written in
mpmath has mpmath's current precision, and one in floats has 15 digits. With these, a result at the
same precision may have its last two digits wrong, and one that needs more is refused. Lower `dps`
to leave a margin.

A function in floats may underflow to 0 around its bulk, which is then searched for. A result that
is itself below the range of floats comes out as 0, or is refused.
"""

from ._conditional import (
    jump_pdf_given,
    occupation_density,
    supremum_cdf_given,
    time_pdf_given,
)
from ._crossing import crossing_pdf, crossing_time_pdf, jump_probability
from ._returns import descent_identity, killed_pdf_by_first_visit, killed_pdf_by_last_visit
from ._transform import killed_transform, killed_transform_identity, killed_transform_series

__all__ = [
    "crossing_pdf",
    "crossing_time_pdf",
    "descent_identity",
    "jump_pdf_given",
    "jump_probability",
    "killed_pdf_by_first_visit",
    "killed_pdf_by_last_visit",
    "killed_transform",
    "killed_transform_identity",
    "killed_transform_series",
    "occupation_density",
    "supremum_cdf_given",
    "time_pdf_given",
]
