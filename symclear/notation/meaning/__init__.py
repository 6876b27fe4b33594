"""From names to what they mean, and from a relation to the part that it plays."""
