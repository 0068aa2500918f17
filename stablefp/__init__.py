"""First passage of a spectrally positive stable process: exact draws and accurate laws."""

from stablefp.laws.draws import ExtremaDraws, PassageDraws
from stablefp.laws.extrema import Extrema
from stablefp.laws.law import Law
from stablefp.laws.passage import FirstPassage
from stablefp.laws.process import StableProcess
from stablefp.laws.special import mittag_leffler

__version__ = "0.1.0"

__all__ = [
    "Extrema",
    "ExtremaDraws",
    "FirstPassage",
    "Law",
    "PassageDraws",
    "StableProcess",
    "mittag_leffler",
]
