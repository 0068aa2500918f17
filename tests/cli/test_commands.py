"""What the commands write, and how they refuse."""

import io
import os
import stat
import sys

import numpy as np
import pytest

from stablefp import StableProcess
from stablefp.cli import _commands, main
from stablefp.cli._formats import write_csv

SAMPLE = ["sample", "--alpha", "1.5", "--seed", "0"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def read_csv(text):
    header, *rows = text.splitlines()
    table = np.array([[float(cell) for cell in row.split(",")] for row in rows])
    return dict(zip(header.split(","), table.reshape(-1, 7).T, strict=True))


def assert_holds(columns, draws):
    assert list(columns) == list(draws.to_dict())
    for name, values in draws.to_dict().items():
        np.testing.assert_array_equal(columns[name], values, strict=True)


@pytest.mark.parametrize(("alpha", "size"), [(1.5, 40_000), (1.001, 500), (1.999, 500), (1.5, 0)])
@pytest.mark.parametrize("name", ["draws.csv", "DRAWS.NPZ", "-"])
def test_output_reads_back_as_the_librarys_draws(folder, capsys, alpha, size, name):
    seed = 2**70 + 1
    options = f"--alpha {alpha} --level 3 --scale 2 -n {size:e} --seed {seed} --workers 2"
    assert main(["sample", *options.split(), "-o", name]) == 0
    out, err = capsys.readouterr()
    if name == "DRAWS.NPZ":
        with np.load(name) as archive:
            columns = dict(archive)
    else:
        columns = read_csv(out if name == "-" else (folder / name).read_text())
    assert_holds(columns, StableProcess(alpha, 2).first_passage(3).sample(size, seed))
    assert (os.listdir(), err) == ([] if name == "-" else [name], "")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("", "required"),
        ("draw", "invalid choice"),
        ("sample", "--alpha"),
        ("sample --alpha 2", "Brownian"),
        ("sample --alpha nan", "--alpha must satisfy 1 < alpha < 2"),
        ("sample --alpha x", "must be a number"),
        ("sample --alpha 1.5 --level -1", "--level must be positive"),
        ("sample --alpha 1.5 --scale inf", "--scale must be positive"),
        ("sample --alpha 1.5 -n 2.5", "whole number"),
        ("sample --alpha 1.5 -n inf", "whole number"),
        ("sample --alpha 1.5 --seed -1", "--seed"),
        ("sample --alpha 1.5 --workers 0", "--workers"),
        ("sample --alpha 1.5 --colour", "unrecognized"),
        ("sample --alpha 1.5 -o draws.txt", "must end in .csv or .npz"),
        ("sample --alpha 1.5 -o absent/draws.csv", "cannot write 'absent/draws.csv'"),
        ("sample --alpha 1.5 -o folder.csv", "not a regular file"),
        ("sample --alpha 1.5 -n 1e20 -o draws.npz", "GB that is free"),
        ("summary --alpha 1.5 -n 0", "at least 1"),
        ("summary --alpha 1.5 -n 1e14", "GB is available"),
        ("summary --alpha 1.5 --plot figure.doc", "must end in .png"),
        ("summary --alpha 1.5 --plot absent/figure.png", "cannot write"),
    ],
)
def test_a_bad_argument_exits_2_with_one_line(capsys, arguments, words):
    os.mkdir("folder.csv")
    assert main(arguments.split()) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n"), os.listdir()) == ("", 1, ["folder.csv"])
    assert words in err


@pytest.mark.parametrize("name", ["draws.csv", "draws.npz"])
@pytest.mark.parametrize(
    ("fault", "status"), [(OSError(28, "No space left on device"), 1), (KeyboardInterrupt(), 130)]
)
def test_a_failure_part_way_leaves_the_old_file(folder, monkeypatch, capsys, name, fault, status):
    def failing(passage, _):
        yield passage.sample(5000)
        raise fault

    monkeypatch.setattr(_commands, "_draw", failing)
    (folder / name).write_text("old")
    assert main([*SAMPLE, "-o", name]) == status
    assert (os.listdir(), (folder / name).read_text()) == ([name], "old")
    assert capsys.readouterr().err.count("\n") == 1


@pytest.mark.skipif(os.name != "posix", reason="links and modes are POSIX's")
def test_overwriting_keeps_the_link_and_the_mode(folder):
    target, link = folder / "target.csv", folder / "link.csv"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    assert main([*SAMPLE, "-o", "link.csv"]) == 0
    assert link.is_symlink()
    assert (stat.S_IMODE(target.stat().st_mode), target.read_text()[:5]) == (0o640, "time,")


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_on_a_terminal(monkeypatch, terminal):
    screen = type("Screen", (io.StringIO,), {"isatty": lambda _: terminal})()
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(_commands, "_PATIENCE", 0)
    assert main([*SAMPLE, "-o", "draws.npz"]) == 0
    assert ("draws/s" in screen.getvalue()) == terminal


def test_summary_sets_sampled_quantiles_beside_exact_ones(capsys):
    assert main(["summary", "--alpha", "1.6", "--level", "2", "-n", "1e5", "--seed", "0"]) == 0
    _, _, header, *rows = capsys.readouterr().out.splitlines()
    p = np.array([float(cell[:-1]) / 100 for cell in header.split()])
    passage = StableProcess(1.6).first_passage(2)
    fields = passage.sample(1e5, 0).to_dict().items()
    for (name, values), first, second in zip(fields, rows[::2], rows[1::2], strict=True):
        assert (first.split()[:2], second.split()[0]) == ([name, "sampled"], "exact")
        sampled, exact = (np.array(row.split()[-p.size :], float) for row in (first, second))
        np.testing.assert_allclose(sampled, np.sort(values)[(p * 1e5).astype(int) - 1], rtol=1e-3)
        np.testing.assert_allclose(exact, getattr(passage, name).ppf(p), rtol=1e-3)


@pytest.mark.parametrize(
    ("alpha", "size", "name", "start"),
    [
        (1.5, 5000, "figure.png", b"\x89PNG"),
        (1 + 1e-15, 5000, "figure.svg", b"<?xml"),
        (1.999, 1, "figure.pdf", b"%PDF"),
    ],
)
def test_summary_plots_even_where_draws_overflow(folder, capsys, alpha, size, name, start):
    assert main(f"summary --alpha {alpha} -n {size} --seed 0 --plot {name}".split()) == 0
    assert (folder / name).read_bytes().startswith(start)
    out = capsys.readouterr().out
    assert "nan" not in out
    assert ("n/a: alpha must" in out) == (alpha < 1.1)


def test_plot_without_matplotlib_says_what_to_install(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert main(["summary", "--alpha", "1.5", "--plot", "figure.png"]) == 2
    assert "pip install matplotlib" in capsys.readouterr().err


def test_a_stream_that_takes_part_of_each_write_loses_nothing():
    class Narrow(io.BytesIO):
        def write(self, data):
            return super().write(data[:100])

    draws, stream = StableProcess(1.5).first_passage().sample(50, 0), Narrow()
    write_csv([draws], stream)
    assert_holds(read_csv(stream.getvalue().decode()), draws)
