"""Lay out an acyclic graph in rows that fit a given width.

This is Sugiyama's method. Each node goes in a row below all that it uses. An edge that passes a row
gets a place there, which all edges from the same node share. Then each row is ordered to spare
crossings, and each item moves as near to its neighbours as the others allow.
"""

from collections import Counter, defaultdict
from graphlib import TopologicalSorter
from itertools import combinations, pairwise
from statistics import fmean
from typing import NamedTuple

import numpy as np
from scipy.optimize import isotonic_regression

# The room that a passing edge takes in a row.
LANE = 7
SWEEPS = 24


class Passing(NamedTuple):
    """The place at which the edges from `node` pass `row`."""

    node: str
    row: int


class Layout(NamedTuple):
    """The `row` and the centre `x` of each item, and the items along each edge."""

    row: dict
    x: dict
    routes: dict


def ancestors(uses):
    """For each node, all that it uses, directly or not."""
    found = {}
    for node in TopologicalSorter(uses).static_order():
        found[node] = {far for near in uses[node] for far in (near, *found[near])}
    return found


def reduced(uses):
    """The same order with the fewest edges: none that a longer path implies."""
    above = ancestors(uses)
    return {
        node: [a for a in used if not any(a in above[b] for b in used)]
        for node, used in uses.items()
    }


def _rows(uses, across):
    """Fill the rows from the bottom, so that a node stays near its first use."""
    above = ancestors(uses)
    users = {node: [other for other in uses if node in uses[other]] for node in uses}
    height, count = {}, Counter()
    while len(height) < len(uses):
        ready = [n for n in reversed(uses) if n not in height and set(users[n]) <= height.keys()]
        # First the nodes with most above them, and then those whose edges are growing long.
        node = max(ready, key=lambda n: (len(above[n]), len(users[n])))
        level = max((height[user] + 1 for user in users[node]), default=0)
        while count[level] == across:
            level += 1
        height[node] = level
        count[level] += 1
    # A node that nothing uses has no reason to wait at the bottom.
    for node in uses:
        if uses[node] and not users[node]:
            count[height[node]] -= 1
            below = min(height[used] for used in uses[node])
            height[node] = max(level for level in range(below) if count[level] < across)
            count[height[node]] += 1
    levels = sorted(set(height.values()), reverse=True)
    return {node: levels.index(height[node]) for node in uses}


def _route(uses, across):
    row = _rows(uses, across)
    routes = {
        (a, b): [a, *(Passing(a, r) for r in range(row[a] + 1, row[b])), b]
        for b in uses
        for a in uses[b]
    }
    passing = {item: item.row for route in routes.values() for item in route[1:-1]}
    return row | passing, routes


def layout(uses, width, node_width):
    """`uses` maps each node to those that it uses. `node_width` includes the gap between two."""

    def room(item):
        return LANE if isinstance(item, Passing) else node_width

    for across in range(width // node_width, 0, -1):
        row, routes = _route(uses, across)
        rows = [[item for item in row if row[item] == r] for r in range(max(row.values()) + 1)]
        if max(sum(map(room, items)) for items in rows) <= width:
            break

    steps = list(dict.fromkeys(step for route in routes.values() for step in pairwise(route)))
    upper, lower = defaultdict(list), defaultdict(list)
    for a, b in steps:
        lower[a].append(b)
        upper[b].append(a)
    x = dict.fromkeys(row, width / 2)

    def settle(items, *sides, reorder=True):
        wish = {i: fmean([x[n] for side in sides for n in side[i]] or [x[i]]) for i in items}
        if reorder:
            items.sort(key=wish.get)
        # Less the room that is taken before them, the places need only be in order.
        rooms = np.array([room(item) for item in items])
        before = rooms.cumsum() - rooms / 2
        free = isotonic_regression([wish[item] for item in items] - before).x
        x.update(zip(items, before + free.clip(0, width - rooms.sum()), strict=True))

    def crossings():
        return sum(
            row[a] == row[c] and (x[a] - x[c]) * (x[b] - x[d]) < 0
            for (a, b), (c, d) in combinations(steps, 2)
        )

    tries, rng = [], np.random.default_rng(0)
    for _ in range(SWEEPS):
        x.update(zip(row, rng.uniform(0, width, len(row)), strict=True))
        for order, side in [(rows, upper), (rows[::-1], lower)] * 2:
            for items in order:
                settle(items, side)
        tries.append((crossings(), dict(x)))
    x.update(min(tries, key=lambda attempt: attempt[0])[1])
    for items in (rows + rows[::-1]) * 4:
        items.sort(key=x.get)
        settle(items, upper, lower, reorder=False)
    return Layout(row, x, routes)
