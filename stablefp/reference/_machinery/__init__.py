"""What the paper's formulas are computed with: arguments, precision, cost and integration."""
