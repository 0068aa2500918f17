"""First passage of stable processes with 1 < α < 2: exact draws and accurate laws."""

from stablefp.laws.barrier import Barrier
from stablefp.laws.crossing import Crossing, GivenCrossed
from stablefp.laws.draws import CrossingDraws, ExtremaDraws, PassageDraws
from stablefp.laws.extrema import Extrema
from stablefp.laws.law import Law
from stablefp.laws.motion import MotionExtrema, StableMotion
from stablefp.laws.passage import FirstPassage
from stablefp.laws.process import StableProcess
from stablefp.laws.special import mittag_leffler

__version__ = "0.2.0"

__all__ = [
    "Barrier",
    "Crossing",
    "CrossingDraws",
    "Extrema",
    "ExtremaDraws",
    "FirstPassage",
    "GivenCrossed",
    "Law",
    "MotionExtrema",
    "PassageDraws",
    "StableMotion",
    "StableProcess",
    "mittag_leffler",
]
