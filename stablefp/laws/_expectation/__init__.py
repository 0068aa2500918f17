"""Expectations, as integrals over the logit of the probability.

On that scale every law is the logistic one. Neither a narrow peak nor a heavy tail can hide from
the quadrature, as they do from one that runs over the variable itself.
"""
