"""The command line: draws, their summary, and single numbers from the laws."""

from stablefp.cli._commands import main

__all__ = ["main"]
