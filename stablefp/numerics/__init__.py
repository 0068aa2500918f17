"""Float64 kernels: arrays in, arrays out, at scale 1.

Kernels take one-dimensional arrays and work in logarithms, so nothing is lost outside float64's
range. They let infinities flow through NumPy freely: callers silence its floating-point warnings.
Throughout, ``beta`` is α − 1 and ``rho`` is 1 − 1/α, the probability that X₁ is positive.
"""
