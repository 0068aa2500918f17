"""A nav entry such as `paper/lemmas/` stands for that folder's pages.

Its `index.md` gives the chapter's title, and the order in which it first links to the other pages
is their order.
"""

import re
from pathlib import Path


def chapter(entry, docs):
    index = docs / entry / "index.md"
    text = index.read_text(encoding="utf-8")
    linked = re.findall(r"\]\(([\w-]+\.md)", text)
    names = {path.name for path in index.parent.glob("*.md")} - {"index.md"}
    ordered = [name for name in dict.fromkeys([*linked, *sorted(names)]) if name in names]
    title = re.search(r"^# (.+?)( \{.*)?$", text, re.MULTILINE)[1]
    return {title: [{"Overview": f"{entry}index.md"}, *(entry + name for name in ordered)]}


def on_config(config):
    def expand(item):
        if isinstance(item, list):
            return [expand(inner) for inner in item]
        if isinstance(item, dict):
            return {title: expand(inner) for title, inner in item.items()}
        return chapter(item, Path(config.docs_dir)) if item.endswith("/") else item

    config.nav = expand(config.nav)
