"""Any queue: its model, its chain at numbers, its formulas and its games."""
