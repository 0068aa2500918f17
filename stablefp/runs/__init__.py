"""A request for draws: its seed, its blocks, threads, chunks, Dask and memory."""
