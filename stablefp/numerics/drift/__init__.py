"""Laws of Z = X + m·t on [0, 1], for a drift m of either sign.

Here β = α − 1, ρ = β/α, ψ(y) = yᵅ − my, and Φ is the inverse of ψ. The level is c.
"""
