"""Powers, logarithms and factorials of quantities; substituting in them, and differentiating."""
