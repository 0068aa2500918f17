"""Record what a release offers and stores, for `test_promises.py` to hold later versions to.

The files in `recorded/` come from commit 7f1d78a. To make them again:

    git worktree add ../released 7f1d78a
    PYTHONPATH=../released python tests/released/record.py
"""

import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import pickle
import pkgutil
import re
from pathlib import Path

import numpy as np

import stablefp
from stablefp import reference
from stablefp.cli import main

FOLDER = Path(__file__).with_name("recorded")
EVENT = ["--alpha", "1.7", "--level", "2", "--scale", "0.6", "--seed", "3", "--workers", "2"]


def public_modules():
    found = [module.name for module in pkgutil.iter_modules(reference.__path__)]
    found += [f"lemmas.{module.name}" for module in pkgutil.iter_modules(reference.lemmas.__path__)]
    parts = [f"stablefp.reference.{name}" for name in found if not re.search(r"(^|\.)_", name)]
    laws = [f"stablefp.laws.{name}" for name in ("draws", "extrema", "law", "passage", "process")]
    return [
        "stablefp",
        "stablefp.cli",
        "stablefp.reference",
        "stablefp.laws.special",
        *laws,
        *parts,
    ]


def public_names():
    """Pairs of `module:name` and the object, with the members of the top level's classes."""
    for path in public_modules():
        module = importlib.import_module(path)
        exported = [name for name in stablefp.__all__ if getattr(stablefp, name).__module__ == path]
        for name in getattr(module, "__all__", exported):
            value = getattr(module, name)
            yield f"{path}:{name}", value
            if path == "stablefp" and inspect.isclass(value):
                for member in dir(value):
                    if not member.startswith("_"):
                        yield f"{path}:{name}.{member}", getattr(value, member)


def parameters(value):
    """Each parameter as `name`, `*name` if it is keyword-only, with `=default` if it has one."""
    if not callable(value) or value is reference.CostError:
        return None
    return [
        "*" * (each.kind is each.KEYWORD_ONLY)
        + each.name
        + ("" if each.default is each.empty else f"={each.default!r}")
        for each in inspect.signature(value).parameters.values()
        if each.kind is not each.VAR_KEYWORD
    ]


def flags(*command):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        main([*command, "--help"])
    return sorted(set(re.findall(r"(?:^  |, )(--?[a-z]+)", text.getvalue(), re.MULTILINE)))


def objects():
    """One object of every kind that a user can hold, at generic arguments."""
    X = stablefp.StableProcess(1.7, scale=0.6)
    passage, several = X.first_passage(2), X.first_passage([0.7, 2])
    parts = [field.name for field in dataclasses.fields(stablefp.PassageDraws)]
    lemmas, sampling = reference.lemmas, reference.exact_sampling
    return {
        "process": X,
        "passage": passage,
        "passages": several,
        "extrema": X.extrema(3),
        "several extrema": X.extrema([0.7, 3]),
        "passage draws": several.sample((2, 2), rng=0),
        "one passage draw": passage.sample(rng=0),
        "extrema draws": X.extrema(3).sample(3, rng=0),
        "value": X.value(3),
        "values": X.value([0.7, 3]),
        "supremum": X.supremum(3),
        "infimum": X.infimum(3),
        "hitting times": X.hitting_time([-0.7, 3]),
        **{f"passage.{name}": getattr(passage, name) for name in parts},
        "time given": passage.time_given(0.3),
        "times given": several.time_given([0.3, -4]),
        "jump given": passage.jump_given(0.3),
        "jumps given": several.jump_given([0.3, -4]),
        "a law's method": passage.time.cdf,
        "identity": lemmas.series_identity("0.3", 9, "1.7"),
        "bound": lemmas.window_bound(3, "1.7"),
        "limit": lemmas.near_level_limit("0.01", 9, "1.7"),
        "tail bounds": lemmas.tail_bounds(40, 40, "0.01", "0.01", "0.3", "1.7"),
        "stage": sampling.decompose("0.9", 10, 1.5, stages=1)[0],
        "step": sampling.literal_step(0, 100, 1.5, stage=1, uniform=0.5),
        "literal cost": sampling.literal_cost("0.3", 9, "1.7"),
        "enclosure": sampling.partial_sum("0.3", 9, "1.7", 8),
        "verdict": sampling.compare("0.01", "0.3", 9, "1.7"),
        "jump draws": sampling.sample_position_and_jump("1.7", 3, rng=0),
        "triple draws": sampling.sample_triple("1.7", 3, rng=0),
        "cost error": reference.CostError("too long"),
    }


def questions(thing):
    """Expressions in `it` whose values say what the object is."""
    if isinstance(thing, stablefp.Law):
        methods = "ppf(0.3)", "isf(0.01)", "logpdf(it.ppf(0.3))", "cdf(1.9)", "sf(-0.4)", "mean()"
        return [f"it.{method}" for method in (*methods, "support()", "rvs(rng=0).shape")]
    if isinstance(thing, stablefp.StableProcess):
        return ["it.alpha", "it.scale", "it.killed_pdf(0.3, 3, 2)", "it.value(3).cdf(0.4)"]
    if isinstance(thing, stablefp.FirstPassage):
        return ["it.level", "it.pdf(3, 0.3, 4)", "it.time.cdf(3)", "it.sample(rng=0).time.shape"]
    if isinstance(thing, stablefp.Extrema):
        return ["it.t", "it.pdf(0.3, 1.2, 0.4)", "it.sample(rng=0).value.shape"]
    if dataclasses.is_dataclass(thing):
        return [f"it.{field.name}" for field in dataclasses.fields(thing)]
    if isinstance(thing, tuple):
        return ["len(it)", *(f"it.{name}" for name in thing._fields)]
    return ["str(it)" if isinstance(thing, Exception) else "it(3)"]


def answer(question, thing):
    """The value of an expression in `it`, in the types that JSON has."""
    value = eval(question, {"it": thing})
    if isinstance(value, str):
        return value
    return np.array(value, dtype=float).tolist()


def write_json(name, entries):
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items())
    (FOLDER / name).write_text("{\n" + ",\n".join(lines) + "\n}\n")


def record():
    FOLDER.mkdir(exist_ok=True)
    write_json("signatures.json", {name: parameters(value) for name, value in public_names()})
    write_json("flags.json", {name: flags(*name.split()) for name in ("", "sample", "summary")})
    things = objects()
    # Each is pickled alone, so that each fails alone.
    pickles = {name: pickle.dumps(thing) for name, thing in things.items()}
    (FOLDER / "objects.pickle").write_bytes(pickle.dumps(pickles))
    write_json(
        "answers.json",
        {name: {q: answer(q, thing) for q in questions(thing)} for name, thing in things.items()},
    )
    for name in "draws.csv", "draws.npz":
        main(["sample", *EVENT, "-n", "3", "-o", str(FOLDER / name)])


if __name__ == "__main__":
    record()
