"""Module paths that released programs and pickles name, and where their public names live."""

import sys

_HOMES = {
    "stablefp.reference._results": "stablefp.reference",
    "stablefp.reference.lemmas.continuation": "stablefp.reference.lemmas",
    "stablefp.reference.lemmas.section4": "stablefp.reference.lemmas",
    "stablefp.reference.lemmas.supremum": "stablefp.reference.lemmas",
}


def keep_released_paths() -> None:
    """Make each path another name for its home, which must have been imported."""
    for path, home in _HOMES.items():
        package, _, name = path.rpartition(".")
        sys.modules[path] = sys.modules[home]
        setattr(sys.modules[package], name, sys.modules[home])
