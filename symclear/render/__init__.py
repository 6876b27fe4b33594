"""Results for people: the terminal, LaTeX, notebooks and plots."""

from symclear.display import ShownAsMathematics


def _as_mathematics(result: object) -> str:
    from symclear.render.notebook import as_mathematics  # It needs SymPy, which is slow to import.

    return as_mathematics(result)


ShownAsMathematics._printer = _as_mathematics
