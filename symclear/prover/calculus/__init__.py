"""Derivatives, integrals and limits at a point."""
