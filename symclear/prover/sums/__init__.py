"""Sums and products, finite and infinite."""
