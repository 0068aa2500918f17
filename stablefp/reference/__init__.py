r"""The paper in mpmath, one module to a part, right to any number of digits.

Throughout, $X$ is the spectrally positive stable process with
$\mathbb{E}\,e^{-qX_t} = e^{tq^\alpha}$. Every function keeps to the same rules.

- **Precision.** The result is an `mpf` that is right to mpmath's current precision, or to `dps`
  decimal digits if that keyword is given. mpmath's precision is read once and never written.
- **Arguments** may be of type `int`, `float`, `str`, `Fraction` or `mpf`, and are taken exactly.
  The float `0.1` is the binary number nearest to one tenth; the string `"0.1"` is one tenth.
- **Brownian motion.** `alpha=2` is accepted wherever the formula holds.
- **Cost.** A series or an integral that would take too long raises `CostError`, with the estimate.
  `cost_limit` raises the limit.
- **Threads** may call at different precisions, by `dps`. Their calls run one at a time, because
  mpmath's caches are not thread-safe.
"""

from . import corollaries, exact_sampling, lemmas, preliminaries, propositions, theorem1
from ._machinery.cost import CostError, cost_limit
from ._machinery.moved import keep_released_paths as _keep_released_paths
from ._machinery.results import Bound, Identity, Limit

_keep_released_paths()

__all__ = [
    "Bound",
    "CostError",
    "Identity",
    "Limit",
    "corollaries",
    "cost_limit",
    "exact_sampling",
    "lemmas",
    "preliminaries",
    "propositions",
    "theorem1",
]
