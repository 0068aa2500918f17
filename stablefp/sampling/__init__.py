"""Random variates at level 1, time 1 and scale 1: a generator goes in, arrays come out.

From the bottom up: `elementary` (uniform, exponential and arcsine variables, and rejection),
`squeeze`, `positive_stable`, `ladder_ratio` with its `ladder_density`, then `events`, which
multiplies them into the passage event and the extrema. `variates` gives one variable at a time.

Near alpha = 1 and alpha = 2 some variables leave the range of float64 while their products, or
their multiples by a level, need not. Those are kept as logarithms. The rest are plain numbers,
because logarithms and exponentials are most of the cost.
"""
