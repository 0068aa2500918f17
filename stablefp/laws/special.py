"""The Mittag-Leffler function."""

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from stablefp.laws._checks import positive_scalar, real_scalar
from stablefp.laws._pointwise import Values, piecewise, pointwise
from stablefp.numerics import mittag_leffler as kernels
from stablefp.numerics.elementary import Floats


def mittag_leffler(z: ArrayLike, alpha: float, beta: float = 1.0) -> Values:
    r"""The Mittag-Leffler function on the real line.

    $$E_{\alpha,\beta}(z) = \sum_{n\ge0} \frac{z^n}{\Gamma(\alpha n + \beta)}.$$

    It grows like $\exp(z^{1/\alpha})$ to the right, and is `inf` once it overflows. To the left it
    falls like a power, and for $\alpha > 1$ it oscillates on the way. Beside a zero the error is
    relative to the oscillation's envelope.

    Parameters
    ----------
    z
        Real points. The value at `-inf` is 0, but with `alpha=2` and `beta <= 1` the oscillation
        never dies, and that point raises `ValueError`.
    alpha
        The order, with 0 < alpha <= 2.
    beta
        A positive number.

    Examples
    --------
    At the orders 1/2, 1 and 2 it is $e^{z^2} \operatorname{erfc}(-z)$, $e^z$ and $\cos\sqrt{-z}$:

    >>> import math
    >>> from scipy.special import erfcx
    >>> print(f"{mittag_leffler(-30, 0.5):.10f} {erfcx(30):.10f}")
    0.0187958889 0.0187958889
    >>> print(f"{mittag_leffler(-30, 1):.10e} {math.exp(-30):.10e}")
    9.3576229688e-14 9.3576229688e-14
    >>> print(f"{mittag_leffler(-9, 2):.10f} {math.cos(3):.10f}")
    -0.9899924966 -0.9899924966
    """
    order, second = real_scalar("alpha", alpha), positive_scalar("beta", beta)
    if not 0 < order <= 2:
        raise ValueError(f"alpha must satisfy 0 < alpha <= 2, got {order!r}")
    finite = partial(kernels.mittag_leffler, order, second)

    def kernel(z: Floats) -> Floats:
        if order == 2 and second <= 1 and (z == -math.inf).any():
            raise ValueError(
                f"z must be above -inf at alpha = 2 and beta = {second!r}, where the function "
                "oscillates for ever and has no limit"
            )
        return piecewise(np.isfinite(z), finite, np.where(z > 0, math.inf, 0.0), z)

    return pointwise(kernel, z=z)
