"""The commands and their options."""

import argparse
from pathlib import Path
from typing import NoReturn

from stablefp import __version__


class UsageError(Exception):
    """A bad argument, found before any work is done."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(message)


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be a number, got {text!r}") from None


def _whole(text: str, least: int) -> int:
    # Digits are read as an int, so that a long seed keeps all of them.
    number = int(text) if text.isdecimal() else _number(text)
    if not (number >= least and number % 1 == 0):
        raise argparse.ArgumentTypeError(f"must be a whole number, at least {least}, got {text!r}")
    return int(number)


def _add_event_options(command: argparse.ArgumentParser, size: int, least_size: int) -> None:
    add = command.add_argument
    add("--alpha", type=_number, required=True, help="index of stability, 1 < alpha < 2")
    add("--level", type=_number, default=1.0, help="level to pass (default: 1)")
    add("--scale", type=_number, default=1.0, help="scale of the process (default: 1)")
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
    """The options, or UsageError."""
    parser = _Parser(
        prog="stablefp",
        description="Exact draws of the first passage of a spectrally positive stable process.",
    )
    parser.add_argument("--version", action="version", version=f"stablefp {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="{sample,summary}")

    about = "write draws of the first passage event"
    sample = commands.add_parser("sample", help=about, description=f"{about.capitalize()}.")
    _add_event_options(sample, size=1000, least_size=0)
    sample.add_argument(
        "-o",
        "--output",
        type=lambda text: None if text == "-" else Path(text),
        metavar="FILE",
        help="a .csv or .npz file (default: CSV on standard output)",
    )

    about = "print quantiles of the draws beside the exact ones"
    summary = commands.add_parser("summary", help=about, description=f"{about.capitalize()}.")
    _add_event_options(summary, size=10**6, least_size=1)
    summary.add_argument(
        "--plot", type=Path, metavar="FILE", help="also draw a figure: .png, .svg or .pdf"
    )
    return parser.parse_args(argv)
