"""The command as a real process: pipes and signals."""

import os
import signal
import subprocess
import sys
import time

import pytest

COMMAND = [sys.executable, "-m", "stablefp", "sample", "--alpha", "1.5"]
pytestmark = pytest.mark.skipif(os.name != "posix", reason="signals and pipes are POSIX's")


def test_an_endless_run_streams_and_stops_quietly_when_the_pipe_closes():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "-n", "1e15"], **pipes) as process:
        try:
            assert process.stdout.readline().startswith(b"time,position,")
            assert process.stdout.readline().count(b",") == 6
            process.stdout.close()
            assert (process.wait(60), process.stderr.read()) == (0, b"")
        finally:
            process.kill()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_the_old_file_and_no_other(tmp_path, number):
    output = tmp_path / "draws.csv"
    output.write_text("old")
    with subprocess.Popen(
        [*COMMAND, "-n", "3e6", "--workers", "2", "-o", output],
        stderr=subprocess.PIPE,
        # A shell's background job ignores Ctrl-C, and so would its children.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            while not any(path.stat().st_size > 1000 for path in tmp_path.iterdir()):
                assert process.poll() is None
                time.sleep(0.01)
            process.send_signal(number)
            assert process.wait(60) == 128 + number
            assert b"Traceback" not in process.stderr.read()
        finally:
            process.kill()
    assert (list(tmp_path.iterdir()), output.read_text()) == ([output], "old")


def test_ctrl_c_ends_a_slow_walk_in_its_threads():
    # A block of these draws has thousands of leaps, and prints a line at each.
    code = """
import stablefp.sampling.walk.paths as paths, stablefp
paths.checkpoint = lambda check=paths.checkpoint: (print(flush=True), check())
stablefp.StableMotion(1.005, 1, 1, -1).first_passage().sample(10**7, 0, workers=2)
"""
    with subprocess.Popen(
        [sys.executable, "-c", code],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            process.stdout.readline()
            process.send_signal(signal.SIGINT)
            leaps, error = process.communicate(timeout=60)
        finally:
            process.kill()
    assert b"KeyboardInterrupt" in error
    assert len(leaps) < 100
