"""From a term to its value, function by function."""
