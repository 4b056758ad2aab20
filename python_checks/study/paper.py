"""Figures from the two tables in section 7 of Farias et al., arXiv:2305.02542, in % of the control's mean.

Each tuple follows the paper's four columns, which `plan.TAUS` is chosen to match.
"""

TRUE_EFFECTS = (-0.01, -0.17, -0.50, -1.89)
MEANS = {
    "naive": (0.30, 0.99, 2.95, 9.43),
    "naive_dr": (0.30, 0.99, 2.95, 9.43),
    "dq": (-0.05, -0.15, -0.49, -1.92),
    "dq_dr": (-0.05, -0.15, -0.49, -1.92),
    "ope": (-0.01, -0.17, -0.50, -1.89),
    "ope_dr": (-0.01, -0.17, -0.50, -1.89),
}
STANDARD_DEVIATIONS = {
    "naive": (0.17, 0.25, 0.17, 0.22),
    "naive_dr": (0.01, 0.01, 0.01, 0.01),
    "dq": (2.01, 2.95, 2.03, 2.44),
    "dq_dr": (0.03, 0.03, 0.03, 0.04),
    "ope": (35.42, 17.24, 32.01, 26.24),
    "ope_dr": (22.05, 14.82, 33.32, 20.87),
}
MISSTATED_MEANS = {
    "naive": (0.71, 1.38, 3.35, 9.82),
    "naive_dr": (0.30, 0.99, 2.95, 9.43),
    "dq": (4.98, 4.49, 4.43, 2.70),
    "dq_dr": (-0.06, -0.12, -0.48, -1.90),
    "ope": (1.22, 5.94, -0.40, 3.49),
    "ope_dr": (-1.24, 4.57, -1.69, -8.18),
}
