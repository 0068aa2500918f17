"""A request for draws of any event.

`sampler` is what users call, `arguments` and `memory` check the request, `run` cuts it into blocks
with a random stream each, and `lazy` hands the blocks to Dask.
"""
