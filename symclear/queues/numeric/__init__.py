"""The exact numbers of any model at given parameters, with no closed form."""
