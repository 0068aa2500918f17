"""What each command does, and how a run ends."""

import os
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, contextmanager
from importlib.util import find_spec

import numpy as np
from tqdm import tqdm

from stablefp.cli._files import file_format, replacing
from stablefp.cli._formats import FIELDS, LEAST_BYTES, write_csv, write_npz
from stablefp.cli._parser import UsageError, parse
from stablefp.cli._summary import quantile_table, save_figure
from stablefp.laws.draws import PassageDraws
from stablefp.laws.passage import FirstPassage
from stablefp.runs.memory import require_room

# Draws written at once: as text they take about 15 MB.
_CHUNK = 2**15
# Seconds before a run counts as long, and shows its progress.
_PATIENCE = 1.0


def main(argv: list[str] | None = None) -> int:
    """Run the command line and return its exit status."""
    try:
        with _termination_unwinds():
            options = parse(argv)
            try:
                passage = FirstPassage(options.alpha, options.level, options.scale)
            except ValueError as error:
                raise UsageError(f"--{error}") from None
            (_sample if options.command == "sample" else _summary)(passage, options)
            sys.stdout.flush()
    except UsageError as error:
        return _fail(f"error: {error}", 2)
    except BrokenPipeError:
        # The reader has all that it wants.
        _discard_pending_output()
    except (OSError, MemoryError) as error:
        _discard_pending_output()
        return _fail(f"error: {str(error) or 'out of memory'}", 1)
    except KeyboardInterrupt:
        return _fail("interrupted", 128 + signal.SIGINT)
    return 0


def _sample(passage: FirstPassage, options: Namespace) -> None:
    if options.output is None:
        # On a terminal the rows show the progress themselves, and a bar would garble them.
        with closing(_draw(passage, options, bar=not sys.stdout.isatty())) as chunks:
            write_csv(chunks, sys.stdout.buffer)
        return
    kind = file_format("--output", options.output, LEAST_BYTES)
    with (
        replacing(options.output, options.size * LEAST_BYTES[kind]) as file,
        closing(_draw(passage, options)) as chunks,
    ):
        (write_csv if kind == "csv" else write_npz)(chunks, file)
    if sys.stderr.isatty():
        print(f"Wrote {options.size:,} draws to {options.output}", file=sys.stderr)


def _summary(passage: FirstPassage, options: Namespace) -> None:
    try:
        # Sorting a field, or taking its logarithm, needs room for two more.
        require_room("--size", options.size, len(FIELDS) + 2, "'stablefp sample' has no such limit")
    except MemoryError as error:
        raise UsageError(error) from None

    with ExitStack() as stack:
        if options.plot is not None:
            kind = file_format("--plot", options.plot, ("png", "svg", "pdf"))
            if find_spec("matplotlib") is None:
                raise UsageError("--plot needs matplotlib: pip install matplotlib")
            file = stack.enter_context(replacing(options.plot))

        draws = {name: np.empty(options.size) for name in FIELDS}
        for index, chunk in enumerate(stack.enter_context(closing(_draw(passage, options)))):
            for name, values in chunk.to_dict().items():
                draws[name][index * _CHUNK : (index + 1) * _CHUNK] = values

        title = (
            f"First passage of level {passage.level:.15g} at alpha {passage.alpha!r}, "
            f"scale {passage.scale:.15g}: {options.size:,} draws"
        )
        if options.plot is not None:
            save_figure(passage, draws, title, file, kind)
    print(title, quantile_table(passage, draws), sep="\n\n")


def _draw(
    passage: FirstPassage, options: Namespace, bar: bool = True
) -> Generator[PassageDraws, None, None]:
    """The chunks of the run, with a progress bar if it is long and someone is watching."""
    chunks = passage.sample_chunks(options.size, options.seed, options.workers, chunk_size=_CHUNK)
    with tqdm(
        total=options.size,
        unit=" draws",
        unit_scale=True,
        delay=_PATIENCE,
        leave=False,
        disable=not (bar and sys.stderr.isatty()),
    ) as progress:
        for chunk in chunks:
            yield chunk
            progress.update(chunk.time.size)


@contextmanager
def _termination_unwinds() -> Iterator[None]:
    """Turn `kill` and a closed terminal into an exception, so that a partial file is removed."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    with ExitStack() as stack:
        for name in names:
            number = getattr(signal, name, None)
            # Under nohup the signal is ignored, and stays so.
            if number is not None and signal.getsignal(number) is signal.SIG_DFL:
                signal.signal(number, lambda received, _: sys.exit(128 + received))
                stack.callback(signal.signal, number, signal.SIG_DFL)
        yield


def _discard_pending_output() -> None:
    """If standard output is broken, keep Python from complaining of it again on the way out."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _fail(message: str, status: int) -> int:
    print(f"stablefp: {message}", file=sys.stderr)
    return status
