"""Tables of cases: reading them as people save them, and solving each row."""
