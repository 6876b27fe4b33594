"""Exact numbers: reading, printing, surds and enclosures. The only user of mpmath."""
