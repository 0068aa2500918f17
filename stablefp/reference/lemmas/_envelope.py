"""Lemma 17: the envelope under which Section 4.2 samples the time."""

from .._machinery.arguments import Number, positive
from .._machinery.precision import precise
from .._machinery.results import Bound, with_slack
from ..exact_sampling import envelope
from ..exact_sampling._checks import stable_index, unit_position
from ..theorem1 import h


@precise
def envelope_bound(x: Number, t: Number, alpha: Number, *, dps: int | None = None) -> Bound:
    r"""Both sides of Lemma 17, with its exponent corrected.

    Statement
    ---------
    For $0 \le x < 1$ and $t > 0$, $h_1(x, t)$ is at most

    $$
    H_\alpha(t) = C_\alpha \left( t^{-1/\alpha} \wedge t^{-1-1/\alpha} \right).
    $$

    Here $\theta = 4^{1/(\alpha-1)}$, $D$ is any bound on $2^{n-1}\,\Gamma(n)/\Gamma(\alpha n)$ for
    all $n \ge 1$, and

    $$
    C_\alpha = \frac{1}{\alpha\,\Gamma(1 - 1/\alpha)} \vee D\,(\theta^\alpha e^\theta + 4).
    $$

    Why it holds
    ------------
    *Short times.* Killing only removes paths, so $h_1(x, t) \le g_t(x)$. The density $g_t$
    decreases on $[0, \infty)$, for which the paper cites Sato (1999). So $h_1(x, t) \le g_t(0)$,
    which is $t^{-1/\alpha}/(\alpha\,\Gamma(1 - 1/\alpha))$.

    *Long times.* Let $t \ge 1$. In every term of the double series, $(1 - x)^k \le 1$ and
    $t^{-k/\alpha-n} \le t^{-1-1/\alpha}$. What remains is the sum that Lemma 12 bounds, at $M = 1$.
    So $t^{1+1/\alpha}\,h_1(x, t)$ is at most

    $$
    \int_0^\infty E_{\alpha,\alpha}(s)\,e^{s^{1/\alpha} - s}\,\mathrm{d}s.
    $$

    $D$ is chosen so that $E_{\alpha,\alpha}(s) \le D e^{s/2}$, term by term. That leaves $D$ times
    $\exp(s^{1/\alpha} - s/2)$ to integrate. Up to $s = \theta^\alpha$ this is below $e^\theta$.
    From there on $s^{1/\alpha} \le s/4$, so it is below $e^{-s/4}$. The two stretches give
    $\theta^\alpha e^\theta$ and 4.

    The second argument ignores all cancellation, which is why the slack is so large.

    Examples
    --------
    Both sides, beside the float64 library and the formula. At $\alpha = 1.8$ the least $D$ is
    $1/\Gamma(\alpha)$.

    >>> from math import exp, gamma
    >>> from stablefp import StableProcess
    >>> value, bound, _ = envelope_bound(0.3, 7, 1.8)
    >>> print(f"{value:.10f} {StableProcess(1.8).killed_pdf(0.3, 7):.10f}")
    0.0099269516 0.0099269516
    >>> theta = 4 ** (1 / 0.8)
    >>> C = (theta**1.8 * exp(theta) + 4) / gamma(1.8)
    >>> print(f"{bound:.6f} {C * 7 ** (-1 - 1 / 1.8):.6f}")
    337.223687 337.223687
    """
    x, t, alpha = unit_position(x), positive("t", t), stable_index(alpha)
    return with_slack(h(x, t, alpha), envelope(t, alpha))
