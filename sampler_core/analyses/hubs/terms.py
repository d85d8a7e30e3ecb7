"""The figures and columns of `hubs`, in plain words."""

from sampler_core.results.parts import Term

TERMS = {
    "steps": Term("Steps", "Moves after the first node until a hub is in sight, over the searches that found one."),
    "queries": Term("Queries", "Distinct nodes whose degree a search looked up. A step at a hub reads many."),
    "found": Term("Found", "The share of searches that saw a node of maximum degree within the budget."),
    "best_degree": Term("Best degree", "The largest degree that a search saw within the budget."),
    "degree": Term("Degree", "The number of neighbours. Blind searches have it only for the nodes they saw."),
    "seen": Term("Seen by", "The share of searches that looked up this node's degree."),
    "max_degree": Term("Maximum degree", "The most neighbours that any node has."),
    "assortativity": Term("Assortativity", "The correlation of neighbours' degrees. Above 0, hubs join hubs."),
    "predicted_steps": Term(
        "Predicted steps of walk-jump",
        "From a Markov chain on the degrees (Theorem 3). Unlike a search, it counts the step onto the hub.",
    ),
    "star_steps": Term("Expected steps of star", "Exact, from the share of nodes that have a hub in sight."),
    "strict_local_maxima": Term(
        "Strict peaks", "Among nodes with edges, the share whose degree is above that of every neighbour."
    ),
    "local_maxima": Term("Peaks", "The same with ties allowed. These are the nodes at which walk-jump jumps."),
    "model_steps": Term("Steps of walk-jump, from the model", "From the generator's parameters alone (Theorem 4)."),
    "model_strict_local_maxima": Term("Strict peaks, from the model", "From the parameters alone (equation 29)."),
    "model_local_maxima": Term("Peaks, from the model", "From the parameters alone (equation 29)."),
}
