"""The addresses that the site has published."""

from pathlib import Path


def released():
    """For each line of `released.txt` that is an anchor: its page, its id, and that id today."""
    for line in Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines():
        if line.startswith("/"):
            url = line
        else:
            old, _, new = line.strip().partition(" -> ")
            yield url, old, new or old
