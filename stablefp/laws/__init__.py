"""The objects that users hold. Arguments are checked, and level and scale applied, here."""
