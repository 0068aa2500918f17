"""Every law, by name, as a function of the process and of its level, time or distance."""

MARGINALS = ("time", "position", "jump", "undershoot", "overshoot", "supremum", "supremum_time")

LAWS = {
    "value": lambda X, c: X.value(c),
    "supremum": lambda X, c: X.supremum(c),
    "infimum": lambda X, c: X.infimum(c),
    "hitting_time above": lambda X, c: X.hitting_time(c),
    "hitting_time below": lambda X, c: X.hitting_time(-c),
    **{
        f"passage.{name}": lambda X, c, name=name: getattr(X.first_passage(c), name)
        for name in MARGINALS
    },
    **{
        f"time_given({x})": lambda X, c, x=x: X.first_passage(c).time_given(x * c)
        for x in (-3, 0, 0.5, 1 - 1e-9)
    },
    "time_given(undershoot)": lambda X, c: X.first_passage(c).time_given(undershoot=1e-30 * c),
    "extrema.supremum_time": lambda X, c: X.extrema(c).supremum_time,
    "jump_given": lambda X, c: X.first_passage(c).jump_given(-c),
}
