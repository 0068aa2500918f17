r"""What the paper takes as known about the stable process (its Sections 2.2, 2.3 and 3.1).

$g_t$ is the density of $X_t$, and $f_x$ is the density of $\tau_x$, the first time that $X$ equals
$x$. In a Laplace transform, $q$ is the variable and $y = q^{1/\alpha}$.
"""

from ._hitting import hitting_pdf, hitting_pdf_series, kendall_identity
from ._jumps import levy_density, levy_tail
from ._mittag_leffler import mittag_leffler
from ._moments import hitting_moment, hitting_moment_identity, value_moment, value_moment_identity
from ._resolvent import hitting_transform, resolvent, resolvent_identity, simon_identity
from ._value import value_pdf, value_pdf_series

__all__ = [
    "hitting_moment",
    "hitting_moment_identity",
    "hitting_pdf",
    "hitting_pdf_series",
    "hitting_transform",
    "kendall_identity",
    "levy_density",
    "levy_tail",
    "mittag_leffler",
    "resolvent",
    "resolvent_identity",
    "simon_identity",
    "value_moment",
    "value_moment_identity",
    "value_pdf",
    "value_pdf_series",
]
