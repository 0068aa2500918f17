"""A program written against the release keeps working, and what the release stored still opens."""

import json
import pickle
import pkgutil

import mpmath
import numpy as np
import pytest

from stablefp import PassageDraws
from stablefp.cli import main
from tests.released import record


def recorded(name):
    return json.loads((record.FOLDER / name).read_text())


ANSWERS = recorded("answers.json")


def breaks(old, new):
    """The old parameters that a call can no longer rely on, and the new ones that it must pass."""

    def positional(parameters):
        return [each.partition("=")[0] for each in parameters if each[0] != "*"]

    def defaults(parameters):
        return dict(each.lstrip("*").partition("=")[::2] for each in parameters)

    before, after = defaults(old), defaults(new)
    moved = [name for i, name in enumerate(positional(old)) if positional(new)[i : i + 1] != [name]]
    lost = [name for name in before if name not in after or before[name] not in ("", after[name])]
    return {*moved, *lost, *(name for name in after.keys() - before.keys() if not after[name])}


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        (["x=None", "t=1", "dps=2", "more=3"], set()),
        (["t=1", "x", "*dps=2"], {"x", "t"}),
        (["x", "*t=1", "*dps=2"], {"t"}),
        (["x", "t=5"], {"t", "dps"}),
        (["x", "t", "*dps=2", "*more"], {"t", "more"}),
    ],
)
def test_a_break_is_noticed(new, broken):
    assert breaks(["x", "t=1", "*dps=2"], new) == broken


def test_names_import_and_signatures_bind():
    broken = {}
    for name, old in recorded("signatures.json").items():
        value = pkgutil.resolve_name(name)
        if old is not None and (names := breaks(old, record.parameters(value))):
            broken[name] = names
    assert not broken


@pytest.mark.parametrize(("command", "flags"), recorded("flags.json").items())
def test_flags_remain(command, flags):
    assert set(flags) <= set(record.flags(*command.split()))


@pytest.mark.parametrize("name", ANSWERS)
def test_pickles_load_and_give_the_same_values(name):
    stored = pickle.loads((record.FOLDER / "objects.pickle").read_bytes())[name]
    if b"_make_mpf" in stored and not hasattr(mpmath.ctx_mp_python, "_make_mpf"):
        pytest.skip("this mpmath is too old to read the numbers that mpmath 1.4 pickled")
    loaded = pickle.loads(stored)
    for thing in loaded, pickle.loads(pickle.dumps(loaded)):
        for question, expected in ANSWERS[name].items():
            value = record.answer(question, thing)
            if isinstance(expected, str):
                assert value == expected
            else:
                np.testing.assert_allclose(value, expected, 1e-13, err_msg=question, strict=True)


def read_columns(path):
    if path.suffix == ".npz":
        with np.load(path) as archive:
            return dict(archive)
    table = np.genfromtxt(path, delimiter=",", names=True)
    return {name: table[name] for name in table.dtype.names}


@pytest.mark.parametrize("name", ["draws.csv", "draws.npz"])
def test_files_open_whole_and_keep_their_columns(name, tmp_path):
    old = read_columns(record.FOLDER / name)
    np.testing.assert_equal(PassageDraws(**old).to_dict(), old)

    assert main(["sample", *record.EVENT, "--size", "3", "--output", str(tmp_path / name)]) == 0
    new = read_columns(tmp_path / name)
    assert [(key, x.dtype, x.shape) for key, x in new.items()] == [
        (key, x.dtype, x.shape) for key, x in old.items()
    ]
