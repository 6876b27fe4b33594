"""Exact values with symbols in them: the field Q(variables)(√Δ), and what is built on it."""
