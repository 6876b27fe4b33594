"""From a model's transition rates to its formulas. What is found here is a search, until proved."""
