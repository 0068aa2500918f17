"""Float64 kernels: arrays in, arrays out, at level 1 and scale 1."""
