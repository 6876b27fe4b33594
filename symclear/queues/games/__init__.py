"""The equilibria of any model at exact rates, from the definition of a best response."""
