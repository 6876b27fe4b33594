"""Thresholds, equilibria, welfare and boundaries at exact rates. Imports no SymPy."""
