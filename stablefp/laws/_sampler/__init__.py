"""The sampling methods that `FirstPassage` and `Extrema` inherit.

`methods` is what users call, `arguments` and `memory` check the request, `run` cuts it into blocks
with a random stream each, `scaling` draws one block, and `lazy` hands the blocks to Dask.
"""

from stablefp.laws._sampler.methods import ExtremaSampler, PassageSampler

__all__ = ["ExtremaSampler", "PassageSampler"]
