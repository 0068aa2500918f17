"""The proof of Theorem 1."""

from .._machinery.arguments import Number
from .._machinery.precision import precise
from .._machinery.results import Identity
from ._inversion import h_inversion
from ._series import h_derivative_series


@precise
def continuation_identity(
    x: Number, t: Number, alpha: Number, level: Number = 1, *, dps: int | None = None
) -> Identity:
    r"""The two functions that the proof joins: $h$ from Proposition 9, and the series $\omega$.

    Statement
    ---------
    Let $1 < \alpha < 2$ and $c > 0$. For every $x < c$ and $t > 0$,

    $$
    h_c(x, t) = \omega_c(x, t) = \sum_{k, n \ge 1} a_{k,n},
    $$

    where $\omega$ is the series of derivatives and $a_{k,n}$ is the term of the double series. Both
    converge absolutely. On $x < c < x + z$, the density of the passage triple is $h_c(x, t)$ times
    the Lévy density at $z$.

    Why it holds
    ------------
    Under scaling, $h$ and both series change alike. So take $c = 1$, and write the position as
    $1 - d$, where $d > 0$ is its depth below the level. We are to show that these two are equal:

    $$
    \begin{aligned}
    \tilde h(d, t) &= h_1(1 - d, t), \\
    \tilde\omega(d, t) &= \sum_{n \ge 0} \frac{f^{(n)}_{-d}(t)}{\Gamma(\alpha n + \alpha)}.
    \end{aligned}
    $$

    A density is fixed only up to a null set. The version of $h$ that we mean is the one given by
    Proposition 9: $g$ less a convolution.

    **Step 1. The transform of $h$.** For $d \ge 1$ the position is not positive, so the second
    series in Proposition 10 is absent. With $y = q^{1/\alpha}$, what remains is

    $$
    \int_0^\infty e^{-qt}\,\tilde h(d, t)\,\mathrm{d}t = e^{-dy} E_{\alpha,\alpha}(q).
    $$

    **Step 2. Far down, $\omega$ has the same transform.** Let $d_0 = 1/\cos(\pi/2\alpha)$, which is
    above 1. For $d > d_0$, Lemma 14 bounds the terms of $\tilde\omega$ by a geometric series that
    is free of $t$. So the sum is bounded and continuous in $t$, and may be transformed term by
    term. The $n$-th derivative of $f_{-d}$ has the transform $q^n e^{-dy}$, and these add up to the
    transform of step 1.

    **Step 3. Far down, they are equal.** Two bounded functions with one Laplace transform agree at
    almost every $t$. The next step fixes a single $t$, so that is not enough. But Lemma 13 shows
    that $\tilde h$, like $\tilde\omega$, is bounded and continuous in $t$ at these depths. Hence
    $\tilde h(d, t) = \tilde\omega(d, t)$ for every $d > d_0$ and every $t > 0$.

    **Step 4. Continue up to the level.** Fix $t$, and let $d$ be complex. By Lemma 11,
    $\tilde h(d, t)$ extends analytically to the sector

    $$
    |\arg d| < \frac{\pi}{2} - \frac{\pi}{2\alpha}.
    $$

    By Lemma 12, both series converge absolutely, to one entire function of $d$. The sector is
    connected, and the two functions agree on a half-line in it. By the identity theorem they agree
    on the whole sector, which holds every $d > 0$. That proves the formulas for $h$. The
    argument so far holds at $\alpha = 2$ too.

    This step cannot be replaced by a better bound in step 2. For $d < 1$ the transform of $h$ has a
    second term, so it is not the sum of the transforms of the terms.

    **Step 5. Passage by a jump.** Proposition 7 gives the law of a passage that jumps strictly over
    the level. Integrate out the supremum, and write the landing point as $x + z$. On
    $x < 1 < x + z$ that leaves

    $$
    h_1(x, t)\,\mathrm{d}t\,\mathrm{d}x\,\Pi(\mathrm{d}z).
    $$

    **Step 6. There is no other passage.** Integrate over $t$, which gives the occupation density,
    and over $z$, which gives the tail of the Lévy measure. Write

    $$
    v_1(x) = \int_{x \vee 0}^1 \frac{w^{\alpha-2}}{\Gamma(\alpha - 1)}\,\mathrm{d}w,
    $$

    and integrate $\overline\Pi(1 - x)$ over $x < w$ first. That gives $(1 - w)^{1-\alpha}$ over
    $\Gamma(2 - \alpha)$, so the total mass is a beta integral:

    $$
    \int_0^1 \frac{w^{\alpha-2}\,(1 - w)^{1-\alpha}}{\Gamma(\alpha - 1)\,\Gamma(2 - \alpha)}\,
        \mathrm{d}w = 1.
    $$

    So the level is passed almost surely, and by such a jump. The paper cites Doney (2007) for the
    fact that $X$ does not creep. This count of the mass is the project's route to it. ∎

    Examples
    --------
    At $\alpha = 1.7$, $d_0$ is 1.66. The first depth below is covered by step 3. The other two are
    reached only by continuation, and at the last one the transform of $h$ has its second term.

    >>> from mpmath import nstr
    >>> for depth in 2.1, 1.3, 0.4:
    ...     print(nstr(continuation_identity(1 - depth, 9.3, 1.7, dps=10), 10))
    (0.01910575792, 0.01910575792)
    (0.01165734173, 0.01165734173)
    (0.003414978016, 0.003414978016)
    """
    h = h_inversion(x, t, alpha, level)
    omega = h_derivative_series(x, t, alpha, level)
    return Identity(h, omega)
