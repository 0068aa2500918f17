r"""Section 4: exact draws of the passage triple at level 1.

The position and the jump are easy to draw. The time, given the position $x$, has a density
proportional to $h_1(x, \cdot)$, which is known only as an infinite series of terms of both signs.
The paper shows that rejection can sample it all the same, in finitely many operations.

That construction is here in full, and runs where it is affordable. `sample_triple` follows the same
plan with a closer envelope, and finishes.
"""

from ._anchors import is_anchor, least_sine, row_end, term_sign, window
from ._comparison import Enclosure, Verdict, compare, partial_sum
from ._cost import LiteralCost, earliest_time, literal_cost
from ._decomposition import Stage, Step, decompose, literal_step, remainder_bound
from ._index_sets import index_set, left_out
from ._paper_envelope import envelope, envelope_constant, printed_envelope, sample_envelope
from ._pieces import least_side, piece_sums
from ._position import JumpDraws, position_pdf, sample_position_and_jump
from ._rejection import sample_positive_sum
from ._terms import term_size
from ._tight_envelope import mean_proposals, three_bounds, tight_envelope
from ._triple import TripleDraws, sample_time, sample_triple

__all__ = [
    "Enclosure",
    "JumpDraws",
    "LiteralCost",
    "Stage",
    "Step",
    "TripleDraws",
    "Verdict",
    "compare",
    "decompose",
    "earliest_time",
    "envelope",
    "envelope_constant",
    "index_set",
    "is_anchor",
    "least_side",
    "least_sine",
    "left_out",
    "literal_cost",
    "literal_step",
    "mean_proposals",
    "partial_sum",
    "piece_sums",
    "position_pdf",
    "printed_envelope",
    "remainder_bound",
    "row_end",
    "sample_envelope",
    "sample_position_and_jump",
    "sample_positive_sum",
    "sample_time",
    "sample_triple",
    "term_sign",
    "term_size",
    "three_bounds",
    "tight_envelope",
    "window",
]
