"""Slips: steps that are one small edit from true, and that edit."""
