"""The figures and columns of `minimum`, in plain words."""

from sampler_core.results.parts import Term

TERMS = {
    "success_rate": Term("Success rate", "The share of searches that evaluated a node with the best value of all."),
    "best_value": Term("Best value", "The best value that a search evaluated."),
    "evaluations": Term("Evaluations", "How many values a search looked up, the greedy descents included."),
    "tvd": Term("Distance from theory", "The total variation between visits and theory: 0 if equal, 1 if apart."),
    "potential": Term("Potential", "The value that is searched."),
    "visits": Term("Visits", "The share of a search's steps that end on this node."),
    "theory": Term(
        "Visits in theory", "The share of steps that an endless search would end here. Approximate with teleports."
    ),
    "votes": Term("First-place votes", "The searches that visited this node more than any other."),
    "minimum": Term("Minimum", "The lowest value of any node."),
    "maximum": Term("Maximum", "The highest value of any node."),
    "stationary": Term("Long-run visits of walk", "Equation 2.10 without teleports, where it is exact."),
    "teleport_stationary": Term("Long-run visits of walk-teleport", "Equation 2.10 with teleports. Approximate."),
    "gibbs": Term("Long-run visits of Metropolis", "The Gibbs distribution, for both Metropolis methods."),
}
for _prefix, _method, _theorem in (("", "walk", "3.3"), ("teleport_", "walk-teleport", "3.5")):
    TERMS |= {
        f"{_prefix}convergence_bound": Term(
            f"Bound on the convergence of {_method}", f"The rate a step is at least this (Theorem {_theorem})."
        ),
        f"{_prefix}convergence_bound_log10": Term(
            f"The bound for {_method}, as a power of ten", "It keeps its meaning where the bound itself rounds to 0."
        ),
        f"{_prefix}spectral_gap": Term(
            f"True convergence of {_method}", "1 − λ₂ of the chain of equation 2.8. Its inverse is the steps to settle."
        ),
    }
