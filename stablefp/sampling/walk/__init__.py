"""Any stable motion up to a barrier, as a walk of exact leaps.

`motion` holds the process, `leap` moves it while each part stays within its share of the gap, and
`line` and `curve` say how long a leap may last. `paths` chains the leaps, up to a jump
or one of the `endings`. `rare` and `given` condition on crossing, `sticks` draws the extrema, and
`retry` serves the rejection steps.

One leap is drawn at scale 1, but a walk changes its scale at every leap. So, unlike the rest of
`sampling`, a walk takes and returns the user's units, and keeps its gap as a logarithm.
"""
