"""From the transition rates to every formula, with SymPy. Never sees a printed formula."""
