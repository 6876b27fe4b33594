"""Names for several of the paper's derived quantities at once: what they are, and which."""

GROUPS: dict[str, tuple[str, tuple[str, ...]]] = {
    "p_E": ("the environment's stationary law", ("p_E1", "p_E2")),
    "ES": ("the mean times to the next visit", ("ES1", "ES2")),
    "V_au": ("the critical R/C when the state is seen", ("V_au_min", "V_au_max")),
    "critical_values": ("every critical R/C of Section 3", ("V_fu", "V_au_min", "V_au_max")),
    "G_e": ("the generating functions", ("G1", "G2")),
    "z12": ("both roots", ("z1", "z2")),
    "A_e": ("the coefficients of r₁ⁿ", ("A1", "A2")),
    "B_e": ("the coefficients of r₂ⁿ", ("B1", "B2")),
    "p": ("the stationary law when all join", ("p1", "p2")),
    "welfare": ("welfare under each kind of strategy", ("W_threshold", "W_reverse")),
}
