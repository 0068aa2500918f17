"""What each command does, and how a run ends."""

import os
import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, contextmanager
from importlib.util import find_spec
from itertools import chain
from typing import TextIO

import numpy as np
from tqdm import tqdm

from stablefp.cli import _model
from stablefp.cli._files import file_format, replacing
from stablefp.cli._formats import FORMATS, Draws, write_csv
from stablefp.cli._parser import UsageError, parse
from stablefp.cli._summary import describe, save_figure, title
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
            commands = {"sample": _sample, "summary": _summary, "probability": _probability}
            commands.get(options.command, _evaluate)(options)
    except UsageError as error:
        return _fail(f"error: {error}", 2)
    except BrokenPipeError:
        # The reader has all that it wants.
        _discard_pending_output()
    except (OSError, MemoryError, ArithmeticError, ValueError) as error:
        _discard_pending_output()
        return _fail(f"error: {str(error) or 'out of memory'}", 1)
    except KeyboardInterrupt:
        return _fail("interrupted", 128 + signal.SIGINT)
    return 0


def _sample(options: Namespace) -> None:
    with _model.as_usage():
        event = _model.event(options)
        # It gives the columns, even to a file of no draws.
        empty: list[Draws] = [event.sample(0)]
    if options.output is None:
        output = _standard_output()
        # On a terminal the rows show the progress themselves, and a bar would garble them.
        with closing(_draw(event, options, bar=not output.isatty())) as chunks:
            write_csv(chain(empty, chunks), output.buffer)
        return
    kind = file_format("--output", options.output, FORMATS)
    write, least_bytes, package = FORMATS[kind]
    if package:
        _require_package(package, f"writing .{kind}")
    with (
        replacing(options.output, options.size * least_bytes) as file,
        closing(_draw(event, options)) as chunks,
    ):
        write(chain(empty, chunks), file)
    if _is_watched():
        _tell(f"Wrote {options.size:,} draws to {options.output}")


def _summary(options: Namespace) -> None:
    output = _standard_output()
    with _model.as_usage():
        event = _model.event(options)
        empty = event.sample(0)
    try:
        # Choosing from a field and sorting it, or taking its logarithm, needs room for three more.
        advice = "'stablefp sample' has no such limit"
        require_room("--size", options.size, len(empty.to_dict()) + 3, advice, "draws")
    except MemoryError as error:
        raise UsageError(error) from None

    with ExitStack() as stack:
        if options.plot is not None:
            kind = file_format("--plot", options.plot, ("png", "svg", "pdf"))
            _require_package("matplotlib", "--plot")
            file = stack.enter_context(replacing(options.plot))

        draws = {name: np.empty(options.size, empty[name].dtype) for name in empty.to_dict()}
        for index, chunk in enumerate(stack.enter_context(closing(_draw(event, options)))):
            for name, values in chunk.to_dict().items():
                draws[name][index * _CHUNK : (index + 1) * _CHUNK] = values

        heading = title(event, options.size)
        if options.plot is not None:
            save_figure(event, draws, heading, file, kind)
    print(heading, describe(event, draws), sep="\n\n", file=output, flush=True)


def _probability(options: Namespace) -> None:
    with _model.as_usage():
        crossing = _model.crossing(options)
        answer = crossing.survival() if options.survival else crossing.probability(options.discount)
    _print_numbers([answer])


def _evaluate(options: Namespace) -> None:
    """The commands that ask a law for numbers."""
    with _model.as_usage():
        law = _model.law(options)
        if options.command == "quantile":
            answers = [
                law.ppf(float(p)) if p < 0.5 else law.isf(float(1 - p)) for p in options.points
            ]
        else:
            answers = getattr(law, options.command)(options.points)
    _print_numbers(answers)


def _print_numbers(numbers: list[float]) -> None:
    print(*(f"{number:.12g}" for number in numbers), sep="\n", file=_standard_output(), flush=True)


def _draw(
    event: _model.Event, options: Namespace, bar: bool = True
) -> Generator[Draws, None, None]:
    """The chunks of the run, with a progress bar if it is long and someone is watching."""
    # Outside the generator, so that a refusal comes before any output.
    with _model.as_usage():
        chunks = event.sample_chunks(options.size, options.seed, options.workers, chunk_size=_CHUNK)

    def counted() -> Generator[Draws, None, None]:
        with tqdm(
            total=min(options.size, sys.float_info.max),
            unit=" draws",
            unit_scale=True,
            delay=_PATIENCE,
            leave=False,
            disable=not (bar and _is_watched()),
        ) as progress:
            for chunk in chunks:
                yield chunk
                progress.update(len(chunk))

    return counted()


def _require_package(package: str, purpose: str) -> None:
    if find_spec(package) is None:
        raise UsageError(f"{purpose} needs {package}: pip install {package}")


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


# A standard stream that was closed when the program started is None.


def _standard_output() -> TextIO:
    if sys.stdout is None:
        raise OSError("standard output is closed")
    return sys.stdout


def _is_watched() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def _tell(message: str) -> None:
    if sys.stderr is not None:
        print(message, file=sys.stderr)


def _discard_pending_output() -> None:
    """If standard output is broken, keep Python from complaining of it again on the way out."""
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _fail(message: str, status: int) -> int:
    _tell(f"stablefp: {message}")
    return status
