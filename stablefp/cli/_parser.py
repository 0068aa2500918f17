"""The commands and their options."""

import argparse
import re
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any, NoReturn

from stablefp import __version__

# The laws that have a name here: at a time, and of the passage of a level.
AT_HORIZON = "value", "supremum", "infimum", "supremum_time"
OF_PASSAGE = "time", "position", "jump", "undershoot", "overshoot"
OF_PASSAGE_TOO = "passage_supremum", "passage_supremum_time", "hitting_time"
# Python refuses to read or write a longer integer.
_MOST_DIGITS = 4300


class UsageError(Exception):
    """A bad argument, found before any work is done."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        # argparse would take -1e-3 and -inf for options.
        self._negative_number_matcher = re.compile(r"-(\.?\d|inf)", re.IGNORECASE)

    def error(self, message: str) -> NoReturn:
        raise UsageError(message)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be a number, got {text!r}") from None


def _whole(text: str, least: int) -> int:
    # Read as a decimal, so that a long seed keeps all its digits however it is written.
    with suppress(ArithmeticError):
        number = Decimal(text)
        if (
            number.is_finite()
            and number.adjusted() < _MOST_DIGITS
            and least <= number == int(number)
        ):
            return int(number)
    raise argparse.ArgumentTypeError(f"must be a whole number, at least {least}, got {text!r}")


def _probability(text: str) -> Decimal:
    """As a decimal, so that 1 − p keeps its digits too."""
    with suppress(ArithmeticError):
        number = Decimal(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        if 0 <= number <= 1:
            return number
    raise argparse.ArgumentTypeError(f"must be between 0 and 1, or a percentage, got {text!r}")


def _add_process_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--alpha", type=_number, required=True, help="index of stability, 1 < alpha < 2")
    add("--level", type=_number, help="level to pass (default: 1)")
    add("--scale", "--up", type=_number, default=1.0, help="scale of upward jumps (default: 1)")
    add("--down", type=_number, help="scale of downward jumps (default: 0)")
    add("--drift", type=_number, help="mean change in a unit of time (default: 0)")
    add("--horizon", type=_number, help="time at which a path is stopped (default: none)")


def _add_draw_options(command: argparse.ArgumentParser, size: int, least_size: int) -> None:
    add = command.add_argument
    add("--given-crossed", action="store_true", help="draw only paths that cross")
    add(
        "-n",
        "--size",
        type=lambda text: _whole(text, least_size),
        default=size,
        metavar="N",
        help=f"number of draws, such as 1e6 (default: {size})",
    )
    add(
        "--seed",
        type=lambda text: _whole(text, 0),
        help="gives the draws of rng=SEED in Python (default: new draws each time)",
    )
    add(
        "--workers",
        type=lambda text: -1 if text == "-1" else _whole(text, 1),
        default=1,
        help="threads, or -1 for all processors; does not change the draws (default: 1)",
    )


def parse(argv: list[str] | None) -> argparse.Namespace:
    """The options, or UsageError. An option that was not given, and has no default, is None."""
    parser = _Parser(
        prog="stablefp",
        description="Exact draws and accurate laws for the first passage of a stable process.",
    )
    parser.add_argument("--version", action="version", version=f"stablefp {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, about: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=about, description=f"{about.capitalize()}.")
        _add_process_options(added)
        return added

    sample = command("sample", "write draws of the first passage event")
    _add_draw_options(sample, size=1000, least_size=0)
    sample.add_argument(
        "-o",
        "--output",
        type=lambda text: None if text == "-" else Path(text),
        metavar="FILE",
        help="a .csv, .npz or .parquet file (default: CSV on standard output)",
    )

    summary = command("summary", "print quantiles of the draws, beside exact values")
    _add_draw_options(summary, size=10**6, least_size=1)
    summary.add_argument(
        "--plot", type=Path, metavar="FILE", help="also draw a figure: .png, .svg or .pdf"
    )

    probability = command("probability", "print the probability of crossing by the horizon")
    either = probability.add_mutually_exclusive_group()
    either.add_argument(
        "--discount", type=_number, default=0.0, help="weigh a crossing by exp(-DISCOUNT * time)"
    )
    either.add_argument("--survival", action="store_true", help="print that of not crossing")

    questions = {
        "cdf": "print the probability that a variable is at most each point",
        "sf": "print the probability that a variable is above each point",
        "pdf": "print a variable's density at each point",
        "quantile": "print a variable's quantile at each probability, such as 0.995",
    }
    for name, about in questions.items():
        question = command(name, about)
        question.add_argument(
            "law",
            type=lambda text: text.replace("-", "_"),
            choices=(*AT_HORIZON, *OF_PASSAGE, *OF_PASSAGE_TOO),
            metavar="LAW",
            help=f"up to the horizon: {', '.join(AT_HORIZON)}; "
            f"for the level: {', '.join(OF_PASSAGE + OF_PASSAGE_TOO)}",
        )
        kind, label = (_probability, "P") if name == "quantile" else (_number, "X")
        question.add_argument("points", type=kind, nargs="+", metavar=label)
    return parser.parse_args(argv)
