"""The power of the walk's tests: put each exponent and factor off by 2%, and see them fail.

Only tests at alpha = 1.5 are run. Shares and windows are left out, since any choice is exact.
"""

from tests.benchmarks._power import Exponents, report


def group(name, tests, marked):
    files = (f"tests/walk/test_{test}.py" for test in tests.split())
    return Exponents(f"sampling/walk/{name}.py", (*files, "-k", "1.5"), marked)


EXPONENTS = [
    group(
        "leap",
        "leap level",
        {
            "the clock of up·X": "self.up_clock = «self.alpha» *",
            "the clock of down·X′": "self.down_clock = «self.alpha» *",
            "the depth in T₋": "self.down_clock - «alpha» * log_depth",
            "the scaling of X′": "(log_time - log_hit) / «alpha»",
            "the supremum of X′": "log_used + «log_supremum»",
            "the scaling of X": "- self.up_clock) / «alpha»",
            "the passage's time": "log_passage = «log_passage» +",
            "the passage's overshoot": "undershoot * ‹event.overshoot_share›",
        },
    ),
    group("motion", "level", {"the gap in the time": "return «self.alpha» * (log_distance"}),
    group("paths", "level", {"the drift": "np.exp(«log_time» - log_gap"}),
    group("curve", "barrier", {"the barrier's rise": "np.log(‹np.abs(rise)›)"}),
    group(
        "endings",
        "level",
        {
            "the last supremum": "log_arcsine(1 - «index», index",
            "the last undershoot": "for shape in («index», motion",
            "the last jump": "/ -«motion.alpha»",
        },
    ),
    group(
        "rare",
        "leap given",
        {
            "the power of t in the masses": "np.exp(«(1 - 1 / alpha)» *",
            "the height in the low mass": "(1 - height) ** -«alpha»",
            "low: the scaling of X": "log_time / «alpha»)",
            "low: the rate of jumps": "np.exp(log_uniform(log_t.size, rng) / -«alpha»)",
            "high: the bound on V*": "(log_t - log_tau) / «alpha»",
            "high: the ascent": "log_ascent = «alpha» *",
            "the overshoot": "np.expm1(log_uniform(log_t.size, rng) / -«alpha»)",
        },
    ),
    group(
        "motion",
        "extrema",
        {
            "a stick's spread": "math.log(modulus)) / «alpha»",
            "a stick's angle": "(«alpha» * u + angle)",
            "a stick's drift": "log_shift = «log_time» +",
        },
    ),
]


def run():
    report(EXPONENTS)
