"""The insurer of the guide to ruin."""

import numpy as np
from scipy.special import gamma

from stablefp import StableProcess

from .canvas import Panel, decades, figure, still


@figure("ruin")
def ruin():
    claims = StableProcess(1.5, scale=10 * (0.2 * abs(gamma(-0.5))) ** (1 / 1.5))
    log_capital, log_deficit = np.linspace(0, 4, 200), np.linspace(0, 4, 200)
    chances = {t: claims.supremum(t).sf(10**log_capital) for t in (100, 10, 1)}
    passage = claims.first_passage(100)
    draws = passage.sample(10**6, rng=0)
    early = np.sort(draws.overshoot[draws.time <= 10])

    def probability(axes, theme):
        for (t, chance), style in zip(chances.items(), ["-.", "--", "-"], strict=True):
            axes.plot(log_capital, np.log10(chance), style, label=f"{t} year{'s' * (t > 1)}")
        axes.set(title="The chance of ruin within…", xlabel="capital", ylabel="probability")
        axes.set(xlim=(0, 4), ylim=(-4, 0.1))
        decades(axes.xaxis, range(5))
        decades(axes.yaxis, range(-4, 1))
        axes.legend(loc="lower left")

    def deficit(axes, theme):
        share = 1 - np.searchsorted(early, 10**log_deficit) / early.size
        axes.plot(log_deficit, passage.overshoot.sf(10**log_deficit), "-.", label="at any time")
        axes.plot(log_deficit, share, "--", label="within 10 years")
        axes.set(title="The deficit, given ruin…", xlabel="deficit", ylabel="probability of more")
        axes.set(xlim=(0, 4), ylim=(0, 1))
        decades(axes.xaxis, range(5))
        axes.legend(loc="upper right")

    return still(
        r"Ten times the capital makes a rare ruin only $10^\alpha \approx 32$ times rarer. "
        "With capital 100, the largest deficits come with the latest ruins.",
        Panel(probability, "The probability of ruin falls like a power of the capital."),
        Panel(deficit, "The deficit's tail is lighter when ruin comes within ten years."),
    )
