"""The verdict on a statement: a proof by cases, or a witness."""
