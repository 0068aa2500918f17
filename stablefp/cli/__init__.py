"""The command line: `stablefp sample` and `stablefp summary`."""

from stablefp.cli._commands import main

__all__ = ["main"]
