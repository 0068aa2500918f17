"""A graph of results as inline SVG, so that its nodes are links and its colours the theme's.

It is drawn twice, for a phone and for a wide screen, so that its text never shrinks.
"""

import re
import textwrap
from html import escape
from itertools import pairwise
from typing import NamedTuple

from .layout import layout, reduced

LINE, PADDING, RISE = 14, 5, 32


class Format(NamedTuple):
    """In CSS pixels, but for the `letters` that fit on a node's line."""

    name: str
    width: int
    node: int
    gap: int
    letters: int


FORMATS = Format("narrow", 344, 96, 8, 15), Format("wide", 740, 128, 16, 20)


def _label(result, form, outside):
    """The lines of a node, each with its class."""

    def wrap(text, letters):
        # A number or a symbol stays with the word before it.
        tied = re.sub(r" (?=(−?\d+|\w)$)", "\N{NO-BREAK SPACE}", text)
        return textwrap.wrap(tied, letters, break_long_words=False)

    lines = [("name", line) for line in wrap(result.name, form.letters - 2)]
    # Where room is short, a subject is given only if the name is a mere number.
    if not outside and (form.name == "wide" or result.name[-1].isdigit()):
        lines += [("subject", line) for line in wrap(result.subject, form.letters)]
    return lines


def _svg(uses, results, outside, address, form):
    row, x, routes = layout(uses, form.width, form.node + form.gap)
    labels = {node: _label(results[node], form, node in outside) for node in uses}
    heights = {node: LINE * len(label) + 2 * PADDING for node, label in labels.items()}
    tops, bottoms = [], []
    for number in range(max(row.values()) + 1):
        tops.append(bottoms[-1] + RISE if bottoms else 1)
        bottoms.append(tops[-1] + max(heights[node] for node in uses if row[node] == number))

    def top(node):
        return (tops[row[node]] + bottoms[row[node]] - heights[node]) / 2

    parts = []
    for (a, b), route in routes.items():
        # The arrows into a node arrive side by side, in the order in which they come.
        arriving = sorted(uses[b], key=lambda used: x[routes[used, b][-2]])
        spread = min(12, form.node / len(arriving))
        end = x[b] + spread * (arriving.index(a) - (len(arriving) - 1) / 2)
        path = f"M{x[a]:.0f} {top(a) + heights[a]:.0f}"
        for here, there in pairwise(route):
            to, y, rise = (end, bottoms[row[here]], RISE - 6)
            if there != b:
                to, rise = x[there], RISE
            middle = y + rise / 2
            path += f"V{y}C{x[here]:.0f} {middle} {to:.0f} {middle} {to:.0f} {y + rise}"
        parts.append(
            f'<g class="edge" data-from="{a}" data-to="{b}"><path d="{path}V{top(b) - 5:.0f}"/>'
            f'<path class="tip" d="M{end:.0f} {top(b):.0f}l-3 -6h6z"/></g>'
        )
    for node, label in labels.items():
        lines = "".join(
            f'<text class="{kind}" x="{x[node]:.0f}" y="{top(node) + PADDING + 11 + LINE * n:.0f}">'
            f"{escape(line)} </text>"
            for n, (kind, line) in enumerate(label)
        )
        kind = "outside" if node in outside else "numbered" if node[-1].isdigit() else "unnumbered"
        parts.append(
            f'<a class="{kind}" data-node="{node}" href="{address(node)}">'
            f"<title>{escape(results[node].title)}</title>"
            f'<rect x="{x[node] - form.node / 2:.0f}" y="{top(node):.0f}" width="{form.node}" '
            f'height="{heights[node]}" rx="4"/>{lines}</a>'
        )
    box = f'viewBox="0 0 {form.width} {bottoms[-1] + 1}" width="{form.width}"'
    return f'<svg class="{form.name}" {box}>{"".join(parts)}</svg>'


def graph(chosen, uses, results, address):
    """The `chosen` results, and those from outside that they rest on directly."""
    essential = reduced(uses)
    outside = {used for node in chosen for used in essential[node]} - chosen
    nodes = [node for node in results if node in chosen | outside]
    shown = reduced({b: [a for a in nodes if a in uses[b] and {a, b} & chosen] for b in nodes})
    drawings = "".join(_svg(shown, results, outside, address, form) for form in FORMATS)
    return f'<figure class="graph" data-search-exclude>{drawings}</figure>'
