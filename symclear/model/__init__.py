"""A queue read from its transition rates; and the clearing station with its strategies."""
