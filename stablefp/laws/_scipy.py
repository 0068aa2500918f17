"""A law as a family of SciPy's, with a location and a scale."""

from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import stats

from stablefp.laws._checks import positive_scalar

if TYPE_CHECKING:
    from stablefp.laws.law import Law

    _Continuous = Any
else:
    _Continuous = stats.rv_continuous


def _delegate(name: str) -> Any:
    return lambda self, x: getattr(self._law, name)(x)


class LawFamily(_Continuous):  # type: ignore[misc]
    """The laws of `loc + scale * X`, where X has one law of stablefp's."""

    def __init__(self, law: "Law", **options: Any) -> None:
        self._law = law
        super().__init__(**{"a": law.a, "b": law.b, "name": repr(law), **options})

    def _updated_ctor_param(self) -> dict[str, Any]:
        # SciPy freezes a family by making it again from these.
        return {**super()._updated_ctor_param(), "law": self._law}

    def _shape_info(self) -> list[Any]:
        return []

    _pdf, _logpdf, _cdf, _logcdf, _sf, _logsf, _ppf, _isf = map(
        _delegate, ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf", "ppf", "isf")
    )

    def _rvs(self, size: Any = None, random_state: Any = None) -> Any:
        return self._law.rvs(size, random_state)

    def _munp(self, order: int) -> Any:
        return self._law.moment(order)

    def _stats(self, moments: str = "mv") -> tuple[Any, ...]:
        # From an undefined kurtosis SciPy would make a moment of NaN, where `_munp` has infinity.
        values = (self._law.stats(letter) if letter in moments else np.nan for letter in "mvsk")
        return tuple(None if np.isnan(value) else value for value in values)

    def _entropy(self) -> Any:
        return self._law.entropy()

    def expect(
        self,
        func: Any = None,
        args: tuple[()] = (),
        loc: float = 0,
        scale: float = 1,
        lb: float | None = None,
        ub: float | None = None,
        conditional: bool = False,
        **options: Any,
    ) -> Any:
        """As `Law.expect`, since SciPy's own quadrature misses steps and heavy tails."""
        positive_scalar("scale", scale)
        if func is None and lb is None and ub is None:
            return self.mean(loc, scale)
        lb, ub, points = (
            None if x is None else np.subtract(x, loc) / scale
            for x in (lb, ub, options.get("points"))
        )
        # Any other option of `quad` concerns its own workings.
        tolerances = {name: options[name] for name in ("epsabs", "epsrel") if name in options}
        return self._law.expect(
            lambda x: (func or float)(loc + scale * x),
            lb,
            ub,
            conditional,
            points=points,
            **tolerances,
        )

    def _fitstart(self, data: Any) -> tuple[float, float]:
        """Match the quartiles, since SciPy's start needs a variance, and then cover the data."""
        data = data._uncensor() if isinstance(data, stats.CensoredData) else data
        ours, theirs = self._law.ppf([0.25, 0.75]), np.quantile(data, [0.25, 0.75])
        scale = np.ptp(theirs) / np.ptp(ours)
        if not 0 < scale < np.inf or np.isfinite([self.a, self.b]).all():
            return super()._fitstart(data)  # type: ignore[no-any-return]
        margin = np.ptp(theirs) / np.size(data)
        least, most = np.max(data) - scale * self.b + margin, np.min(data) - scale * self.a - margin
        return np.clip(theirs[0] - scale * ours[0], least, most), scale
