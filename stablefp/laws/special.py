"""The Mittag-Leffler function."""

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from stablefp.laws._checks import positive_scalar, stability_index
from stablefp.laws._pointwise import Values, piecewise, pointwise
from stablefp.numerics import mittag_leffler as kernels
from stablefp.numerics.elementary import Floats


def mittag_leffler(z: ArrayLike, alpha: float, beta: float = 1.0) -> Values:
    r"""The Mittag-Leffler function on the real line.

    $$E_{\alpha,\beta}(z) = \sum_{n\ge0} \frac{z^n}{\Gamma(\alpha n + \beta)}.$$

    It grows like $\exp(z^{1/\alpha})$ to the right, and is `inf` once it overflows. To the left it
    oscillates and dies away. Beside a zero the error is relative to the oscillation's envelope.

    Parameters
    ----------
    z
        Real points.
    alpha
        A number with 1 < alpha < 2.
    beta
        A positive number.

    Examples
    --------
    As $\alpha \to 2$, $E_{\alpha,1}(-x^2)$ becomes $\cos x$:

    >>> import math
    >>> print(f"{mittag_leffler(-9, 2 - 1e-12):.10f} {math.cos(3):.10f}")
    -0.9899924966 -0.9899924966
    """
    finite = partial(kernels.mittag_leffler, stability_index(alpha), positive_scalar("beta", beta))

    def kernel(z: Floats) -> Floats:
        return piecewise(np.isfinite(z), finite, np.where(z > 0, math.inf, 0.0), z)

    return pointwise(kernel, z=z)
