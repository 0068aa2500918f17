"""The families behind each `Law`: what differs from one law to the next, as 1-d kernels."""
