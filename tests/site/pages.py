"""What a reader gets from a built page: its words, and its examples."""

import re
import subprocess
import sys
from html import unescape

from tests.site.build import ROOT

RUNNER = """
import doctest, sys, warnings
warnings.simplefilter("error")
test = doctest.DocTestParser().get_doctest(sys.stdin.read(), {"__name__": "__main__"}, "", "", 0)
sys.exit(doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed)
"""


def text(html):
    return unescape(re.sub(r"<[^>]*>", "", html))


class Page:
    def __init__(self, path):
        self.html = re.search(r"<article.*</article>", path.read_text(encoding="utf-8"), re.S)[0]

    @property
    def words(self):
        """Prose, formulas and code all count. The labels of a graph do not."""
        pieces = text(re.sub(r"<svg.*?</svg>", "", self.html, flags=re.S)).split()
        return sum(any(map(str.isalnum, piece)) for piece in pieces)

    @property
    def examples(self):
        blocks = map(text, re.findall(r"<pre\b.*?</pre>", self.html, re.S))
        return "\n\n".join(block for block in blocks if block.startswith(">>>"))


def run_examples(examples):
    """What went wrong in a fresh interpreter, or nothing."""
    command = [sys.executable, "-X", "utf8", "-c", RUNNER]
    done = subprocess.run(command, input=examples, cwd=ROOT, capture_output=True, encoding="utf-8")
    return done.stdout + done.stderr if done.returncode else ""
