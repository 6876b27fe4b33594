"""The clearing model's rational symbols, worked out from the chain's own equations."""

from functools import lru_cache

from flint import fmpq

RATES = ("lambda1", "lambda2", "mu1", "mu2", "q12", "q21")
STATES = (1, 2)

SPELLINGS = {
    "lambda": [r"\lambda_{%s}", r"\lambda_%s"],
    "mu": [r"\mu_{%s}", r"\mu_%s"],
    "rho": [r"\rho_{%s}", r"\rho_%s"],
    "pE": ["p_E(%s)", "p_{E}(%s)"],
    "ES": ["E[S_%s]", r"E\left[S_{%s}\right]"],
    "Vfu": ["V_{fu}"],
    "Sfu": ["S_{fu}"],
    "Sau": ["S_{au}(%s)"],
    "p": ["p(%s,%s)", r"p\left(%s, %s\right)"],
}

# The parameters that each symbol may depend on.
DEPENDS_ON = {
    "rho": {"lambda1", "lambda2", "mu1", "mu2"},
    "pE": {"q12", "q21"},
    "ES": {"mu1", "mu2", "q12", "q21"},
    "Vfu": set(RATES),
    "Sfu": {*RATES, "R", "C"},
    "Sau": {*RATES, "R", "C"},
}


def symbol(name, arguments, parameter):
    """The value of a symbol. `parameter` gives the value of each parameter, by name."""

    def switch(e):
        return parameter("q12" if e == 1 else "q21")

    def share(e):
        return switch(3 - e) / (switch(1) + switch(2))

    def wait(e):
        own, other = parameter(f"mu{e}"), parameter(f"mu{3 - e}")
        determinant = (own + switch(e)) * (other + switch(3 - e)) - switch(1) * switch(2)
        return (other + switch(1) + switch(2)) / determinant

    def mean_wait():
        flows = {e: parameter(f"lambda{e}") * share(e) for e in STATES}
        return sum(flows[e] * wait(e) for e in STATES) / sum(flows.values())

    match name, arguments:
        case "rho", [e]:
            return parameter(f"lambda{e}") / parameter(f"mu{e}")
        case "pE", [e]:
            return share(e)
        case "ES", [e]:
            return wait(e)
        case "Vfu", []:
            return mean_wait()
        case "Sfu", []:
            return parameter("R") - parameter("C") * mean_wait()
        case "Sau", [e]:
            return parameter("R") - parameter("C") * wait(e)
        case "p", [n, e]:
            return level(tuple(map(parameter, RATES)), n)[e] if n >= 0 else fmpq(0)
    raise ValueError(f"no symbol {name} of {arguments}")


@lru_cache(maxsize=4096)
def level(rates, n):
    """p(n,e) by state, from the two balance equations of level n."""
    lambda1, lambda2, mu1, mu2, q12, q21 = rates
    if n == 0:
        into1, into2 = mu1 * q21 / (q12 + q21), mu2 * q12 / (q12 + q21)
    else:
        below = level(rates, n - 1)
        into1, into2 = lambda1 * below[1], lambda2 * below[2]
    out1, out2 = lambda1 + mu1 + q12, lambda2 + mu2 + q21
    determinant = out1 * out2 - q12 * q21
    return {
        1: (into1 * out2 + into2 * q21) / determinant,
        2: (into2 * out1 + into1 * q12) / determinant,
    }
