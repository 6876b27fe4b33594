"""A queue read from its transition rates."""
