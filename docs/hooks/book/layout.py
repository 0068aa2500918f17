"""Lay out an acyclic graph in rows that fit a given width.

This is Sugiyama's method. Each node goes in a row below all that it uses. An edge that passes a row
gets a place there, which all edges from the same node share. Then each row is ordered to spare
crossings, and each item moves as near to its neighbours as the others allow.
"""

import random
from collections import Counter, defaultdict
from graphlib import TopologicalSorter
from itertools import combinations, pairwise
from statistics import fmean
from typing import NamedTuple

import numpy as np
from scipy.optimize import isotonic_regression

# The room that a passing edge takes in a row.
LANE = 7
# The effort: moves between rows for each node, and fresh starts at ordering the rows.
MOVES, STARTS = 120, 20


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


def _rows(uses, width, node_width, rng):
    """Each node's row, by annealing: few rows, short edges, and no row wider than `width`."""
    users = {node: [other for other in uses if node in uses[other]] for node in uses}

    def cost(row):
        nodes = Counter(row.values())
        lanes = Counter(
            r for a in uses if users[a] for r in range(row[a] + 1, max(map(row.get, users[a])))
        )
        excess = sum(max(nodes[r] * node_width + lanes[r] * LANE - width, 0) for r in nodes)
        length = sum(row[b] - row[a] for b in uses for a in uses[b])
        return 10 * excess + lanes.total() + length / 2 + 2 * len(nodes)

    row = {node: r for r, node in enumerate(TopologicalSorter(uses).static_order())}
    present = cost(row)
    for heat in np.linspace(1.5, 0, MOVES * len(uses)):
        node = rng.choice(list(uses))
        above = max(map(row.get, uses[node]), default=-1)
        below = min(map(row.get, users[node]), default=max(row.values()) + 1)
        # A half stands for a new row between two others.
        moved = row | {node: rng.randrange(2 * above + 1, 2 * below) / 2}
        number = {place: r for r, place in enumerate(sorted(set(moved.values())))}
        moved = {name: number[place] for name, place in moved.items()}
        if (offered := cost(moved)) <= present + heat * rng.expovariate(1):
            row, present = moved, offered
    return row


def layout(uses, width, node_width):
    """`uses` maps each node to those that it uses. `node_width` includes the gap between two."""

    def room(item):
        return LANE if isinstance(item, Passing) else node_width

    rng = random.Random(0)
    row = _rows(uses, width, node_width, rng)
    routes = {
        (a, b): [a, *(Passing(a, r) for r in range(row[a] + 1, row[b])), b]
        for b in uses
        for a in uses[b]
    }
    row |= {item: item.row for route in routes.values() for item in route[1:-1]}
    rows = [[item for item in row if row[item] == r] for r in range(max(row.values()) + 1)]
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

    tries = []
    for _ in range(STARTS):
        x.update({item: rng.uniform(0, width) for item in row})
        for order, side in [(rows, upper), (rows[::-1], lower)] * 2:
            for items in order:
                settle(items, side)
        tries.append((crossings(), dict(x)))
    x.update(min(tries, key=lambda attempt: attempt[0])[1])
    for items in (rows + rows[::-1]) * 4:
        items.sort(key=x.get)
        settle(items, upper, lower, reorder=False)
    left = min(x[item] - room(item) / 2 for item in row)
    right = max(x[item] + room(item) / 2 for item in row)
    return Layout(row, {item: x[item] + (width - left - right) / 2 for item in row}, routes)
