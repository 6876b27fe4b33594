"""Users' LaTeX: find the equations, and judge them against the derivation."""
