"""The grid of terms in Section 4.2: the anchors, an index set, and the four pieces outside it."""

import numpy as np

from stablefp.reference.exact_sampling import (
    index_set,
    is_anchor,
    least_sine,
    left_out,
    row_end,
    term_sign,
)

from .canvas import Panel, figure, still

ALPHA, SIDE, WIDTH, HEIGHT = "1.7", 9, 16, 13


def _cells(axes, cells, colour, strength):
    """Tint each cell, and mark it with the sign of its term."""
    cells = [(k, n) for k, n in cells if k <= WIDTH and n <= HEIGHT]
    k, n = np.transpose(cells)
    axes.bar(k, 0.88, 0.88, n - 0.44, color=colour, alpha=strength, linewidth=0)
    for sign, marker in (1, "+"), (-1, "_"):
        marked = np.reshape([cell for cell in cells if term_sign(*cell, ALPHA) == sign], (-1, 2))
        axes.plot(*marked.T, marker, color=colour, markersize=5.5, mew=1.3)


def _grid(axes, title):
    axes.set(title=title, xlabel="$k$", ylabel="$n$", aspect="equal")
    axes.set(xlim=(0.4, WIDTH + 0.6), ylim=(0.4, HEIGHT + 0.6))
    axes.set(xticks=range(3, WIDTH, 3), yticks=range(3, HEIGHT, 3))


@figure("index-sets")
def index_sets():
    inside, pieces = index_set(SIDE, ALPHA), left_out(SIDE, ALPHA, WIDTH)
    corner = row_end(SIDE, SIDE, ALPHA)

    def the_set(axes, theme):
        _cells(axes, inside, theme.ink, 0.12)
        edge = SIDE + 0.5
        axes.plot([0.4, edge, edge], [edge, edge, 0.4], color=theme.ink, linewidth=1.2)
        _grid(axes, f"The set, for $r$ = {SIDE} and α = {ALPHA}")

    def the_rest(axes, theme):
        # Each piece, with the coordinate that is fixed in each of its sums.
        ways = ("columns", 0), ("columns", 0), ("rows", 1), ("quadrant", None)
        for number, (piece, colour, (name, axis)) in enumerate(
            zip(pieces, theme.colours, ways, strict=True), 1
        ):
            _cells(axes, piece, colour, 0.18)
            leading = {}
            for cell in sorted(piece):
                leading.setdefault(axis if axis is None else cell[axis], cell)
            k, n = np.transpose(list(leading.values()))
            box = {"fill": False, "edgecolor": colour, "linewidth": 1.5}
            axes.bar(k, 0.88, 0.88, n - 0.44, label=f"$E_{number}$: {name}", **box)
        axes.legend(loc="lower left", handlelength=0.8, borderaxespad=1, labelcolor=theme.colours)
        _grid(axes, "The four pieces left out")

    return still(
        f"$S'_{SIDE}$, a square with ragged edges, and what it leaves out, with the sign of each "
        "term. Each boxed term outweighs its column in $E_1$ and $E_2$, and its row in "
        f"$E_3$. The corner $({corner}, {SIDE})$ outweighs the whole of $E_4$.",
        Panel(the_set, "A square of signed terms, with its rows and some columns lengthened."),
        Panel(the_rest, "Columns above the set, rows beside it, and a quadrant at its corner."),
    )


@figure("anchors")
def anchors():
    def panel(alpha):
        k, fine = np.arange(1, 21), np.linspace(0.4, 20.6, 400)
        anchor = np.array([is_anchor(int(j), alpha) for j in k])
        sine = np.sin(np.pi * k / float(alpha))
        delta = float(least_sine(alpha))

        def draw(axes, theme):
            axes.axhspan(delta, 1.1, color=theme.muted, alpha=0.15, linewidth=0)
            axes.plot(fine, np.sin(np.pi * fine / float(alpha)), color=theme.muted, linewidth=0.7)
            axes.plot(k[~anchor], sine[~anchor], ".", color=theme.muted)
            for parity, marker, label in (0, "s", "even anchor"), (1, "o", "odd anchor"):
                chosen = anchor & (k % 2 == parity)
                axes.plot(k[chosen], sine[chosen], marker, markersize=6, label=label)
            axes.set(title=f"α = {alpha}", xlabel="$k$", ylabel="sin(π$k$/α)", ylim=(-1.1, 1.5))
            axes.set(xlim=(0.4, 20.6), xticks=range(2, 21, 2), yticks=[-1, 0, 1])
            axes.legend(loc="upper center", ncols=2)

        return Panel(draw, f"At alpha = {alpha}, even and odd integers take turns in the band.")

    return still(
        r"The anchors are the integers in the band $\sin(\pi k/\alpha) \ge \delta_\alpha$. Near "
        r"$\alpha = 1$ the parities take turns slowly, so the window must be long.",
        panel("1.15"),
        panel("1.8"),
    )
