"""The results that the pages declare, each on its heading:

    ## Lemma 12: the series converge {#lemma-12 uses="the-series-for-f"}

The `:::` blocks under the heading are the functions that realise the result.
"""

import re
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from textwrap import indent
from typing import NamedTuple

HEADING = re.compile(
    r'^(?P<marks>#+) (?P<title>.+?) \{ *#(?P<id>\S+) +uses="(?P<uses>[^"]*)" *\} *$', re.MULTILINE
)
BLOCK = re.compile(r"^::: (\S+)", re.MULTILINE)
FENCE = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)


class Result(NamedTuple):
    id: str
    title: str
    uses: tuple[str, ...]
    page: str
    text: str

    @property
    def functions(self):
        return BLOCK.findall(self.text)

    @property
    def name(self):
        """The title up to its colon: "Lemma 12"."""
        return self.title.partition(": ")[0]

    @property
    def subject(self):
        return self.title.partition(": ")[2]


def prose(markdown):
    """A page with its fenced code indented, where a heading or a directive is only quoted."""
    return FENCE.sub(lambda fence: indent(fence[0], "    "), markdown)


def declared(pages):
    """The results on `pages`, which maps each page's path to its Markdown, in reading order."""
    results = []
    for page, markdown in pages.items():
        text = prose(markdown)
        for heading in HEADING.finditer(text):
            ends = rf"^#{{1,{len(heading['marks'])}}} |^#+ .* uses="
            section = re.split(ends, text[heading.end() :], maxsplit=1, flags=re.MULTILINE)[0]
            uses = tuple(heading["uses"].replace(",", " ").split())
            results.append(Result(heading["id"], heading["title"], uses, page, section))
    return results


def problems(results):
    """What keeps the declarations from being a graph of dependencies."""
    counts = Counter(result.id for result in results)
    found = [f"{name} is declared {count} times" for name, count in counts.items() if count > 1]
    found += [
        f"{result.page}: {result.id} uses {name}, which no heading declares"
        for result in results
        for name in result.uses
        if name not in counts
    ]
    try:
        TopologicalSorter({result.id: result.uses for result in results}).prepare()
    except CycleError as error:
        found.append("a circular argument: " + " is used by ".join(error.args[1]))
    return found
