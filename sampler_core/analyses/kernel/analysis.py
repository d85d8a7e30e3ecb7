"""The declaration of `kernel`, and its defaults."""

from collections.abc import Iterator

from sampler_core.analyses.kernel import answer, exact, measures, walk_rules, walking
from sampler_core.analyses.kernel.codes import behaves_as_codes
from sampler_core.analyses.kernel.column_kinds import prediction_of
from sampler_core.analyses.kernel.probes import SAMPLED_COLUMNS, probe_count, probes_of
from sampler_core.engine.analysis import Analysis, Question, Suggestion
from sampler_core.engine.estimator import ERROR_TERMS
from sampler_core.engine.findings import Findings
from sampler_core.engine.study import EXACT, Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.couplings import CITATION, DEFAULT_COUPLING, coupling_methods
from sampler_core.errors import InputError
from sampler_core.graph.columns import Categories
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.node_columns import NodeColumns
from sampler_core.parameters.node_lists import Nodes
from sampler_core.parameters.scalars import Real, Switch
from sampler_core.progress import Progress
from sampler_core.results.parts import MethodResult, Term
from sampler_core.results.result import Result
from sampler_core.wording import listed, quoted

_STEPS_A_METHOD = 1e8
_FEWEST_REPEATS, _MOST_REPEATS = 2, 100
# A visit is also sorted into the features, and multiplied.
_STEPS_A_VISIT = 3
_REPEAT_OVERHEAD_STEPS = 100_000
# Each part of a repeat walks from the probes' nodes, one by one. In all that may add this share to the work.
_MOST_WALKED_AGAIN = 0.25
_LONE_NODE_STEPS = 4000
# Gaps times categories: the votes that are pooled over the repeats.
_MOST_VOTES = 40_000_000
_MOST_COLUMNS_JUDGED = 100
_PREDICTING = ("predict", "categorical", "holdout")


class Kernel(Analysis):
    name = "kernel"
    position = 30
    description = "Measures how alike nodes are by where their walkers meet, and fills in missing values from that."
    citation = f"{CITATION} Graph random features are due to K. Choromanski (2023)."
    questions = (
        Question("similar", "What is like this node?", needs=("sources",), hides=_PREDICTING, group="rank"),
        Question("predict", "Fill in the missing values", needs=("predict",), hides=("sources",), group="predict"),
    )
    methods = coupling_methods("Sums the kernel's power series, to an error under 1e-9.")
    preferred = DEFAULT_COUPLING
    automatic_methods = f"{DEFAULT_COUPLING}, and exact where it is affordable"
    automatic_repeats = f"{_MOST_REPEATS}, and down to {_FEWEST_REPEATS} on a large graph"
    affordable_steps = 8e8
    terms = {
        "similarity": Term("Similarity", "The kernel between this node and the sources, averaged over them."),
        "prediction": Term(
            "Filled in", "The known value, or else the prediction. Several columns are numbered from 1."
        ),
        "support": Term(
            "Support", "A gap's similarity to all known nodes together: the evidence behind its prediction."
        ),
        "vote_share": Term("Vote share", "The part of that evidence which is for the predicted category."),
        "relative_error": Term(
            "Kernel error of one repeat", "Its distance from the exact kernel, over that kernel's size."
        ),
        "interval_coverage": ERROR_TERMS["interval_coverage"],
        "rmse": Term("Held-out error", "The root mean squared error on the known nodes that one repeat hid."),
        "accuracy": Term(
            "Held-out accuracy", "The share predicted rightly, of known nodes that were hidden for the test."
        ),
        "angular_error": Term("Held-out angular error", "The mean of 1 − cos θ between true and predicted vectors."),
        "baseline": Term("Score without the graph", "The same score for guessing the mean, or the commonest category."),
        "coverage": Term(
            "Coverage", "The share of the gaps that got a prediction; without gaps, of the held-out nodes."
        ),
    }
    own_parameters = (
        Nodes(
            name="sources",
            label="Like",
            help="The nodes to compare all others with, each with a weight if you like.",
            automatic="no ranking",
            takes_weights=True,
        ),
        NodeColumns(
            name="predict",
            label="Column to fill in",
            help="A node column with gaps. Several columns of numbers are taken as one vector.",
            automatic="no prediction",
        ),
        Switch(
            name="categorical",
            label="Values are categories",
            help="Predict the heaviest category, rather than a mean. Turn it on for numbers that are codes for groups.",
            automatic="on for a column of text",
        ),
        Real(
            name="holdout",
            label="Held out",
            help="The share of the known nodes that each repeat hides, to score its predictions on. 0 gives no score.",
            default=0.05,
            minimum=0,
            maximum=1,
            exclusive_maximum=True,
            advanced=True,
        ),
        *walk_rules.PARAMETERS,
    )

    def obstacle(self, graph: Graph, question: Question) -> str | None:
        if "predict" in question.needs and not graph.columns:
            return "This graph has no node columns. Attach a node table that has the values you know."
        return None

    def suggestions(self, graph: Graph, question: Question) -> list[Suggestion]:
        names = list(graph.columns)[:_MOST_COLUMNS_JUDGED] if "predict" in question.needs else []
        return [
            Suggestion({"predict": [name]}, {"categorical": True}) for name in names if behaves_as_codes(graph, name)
        ]

    def resolve(self, graph: Graph, values: Values) -> Values:
        values = walk_rules.resolve_walks(graph, values)
        if values["predict"] is not None:
            values = values | {"categorical": _is_categorical(graph, values)}
            _check_prediction(Study(graph, values))
        fitting = int(_STEPS_A_METHOD / self.workload(Study(graph, values), DEFAULT_COUPLING).steps)
        values = values | {"repeats": values["repeats"] or min(max(fitting, _FEWEST_REPEATS), _MOST_REPEATS)}
        if values["methods"] is None:
            values["methods"] = self.usual_methods(Study(graph, values))
        if values["methods"] != [EXACT]:
            walk_rules.check_size(graph, values)
        return values

    def exact_steps(self, study: Study) -> float:
        return exact.cost_in_steps(study)

    def exact(self, study: Study, progress: Progress, threads: int) -> Tally:
        return exact.solve(study, progress, threads)

    def workload(self, study: Study, method: str) -> Workload:
        nodes = study.graph.node_count
        steps_a_node = _STEPS_A_VISIT * 2 * study["walkers"] / study["halt"]
        steps = nodes * (steps_a_node + probe_count(nodes)) + _REPEAT_OVERHEAD_STEPS
        if study["predict"] is not None:
            # Every prediction needs the walkers of all known nodes, so no share of the starts stands alone.
            return Workload(steps)
        again = (SAMPLED_COLUMNS + len(study["sources"] or ())) * (steps_a_node + _LONE_NODE_STEPS)
        return Workload(steps, max(1, int(_MOST_WALKED_AGAIN * steps / again)))

    def sample(self, study: Study, shard: Shard, exact: Tally | None, progress: Progress) -> Iterator[Tally]:
        return walking.sample(study, shard, exact, progress)

    def join_parts(self, study: Study, method: str, exact: Tally | None, parts: Iterator[Tally]) -> Tally:
        return walking.join(study, probes_of(study, None), exact, list(parts))

    def exact_result(self, study: Study, exact: Tally) -> MethodResult:
        return measures.exact_result(study, exact)

    def sampled_result(self, study: Study, method: str, tally: Tally, exact: Tally | None) -> MethodResult:
        return measures.sampled_result(study, tally, exact)

    def explain(self, found: Findings) -> Result:
        return answer.explain(found)

    def warm_up_runs(self, graph: Graph) -> list[Values]:
        return [{"sources": ["0"], "predict": ["value"], "repeats": 2}]


def _is_categorical(graph: Graph, values: Values) -> bool:
    texts = [name for name in values["predict"] if isinstance(graph.columns[name], Categories)]
    if texts and values["categorical"] is False:
        raise InputError(
            f"categorical is off, but the column {quoted(texts[0])} holds text, which has no mean.",
            parameter="categorical",
        )
    if (texts or values["categorical"]) and len(values["predict"]) > 1:
        raise InputError(
            f"predict: several columns form a vector of numbers, and {quoted((texts or values['predict'])[0])} is "
            "taken as categories. Fill in such a column on its own.",
            parameter="predict",
        )
    return bool(texts or values["categorical"])


def _check_prediction(study: Study) -> None:
    prediction, names = prediction_of(study), listed(map(quoted, study["predict"]))
    assert prediction is not None
    if not len(prediction.known):
        raise InputError(f"predict: no node has a value in {names}, so there is nothing to go by.", parameter="predict")
    wanted = len(prediction.gaps) + prediction.held_count
    if wanted * prediction.channel_count > _MOST_VOTES:
        raise InputError(
            f"predict: {names} has {prediction.channel_count:,} categories, and with {wanted:,} nodes to predict the "
            f"most is {_MOST_VOTES // wanted:,}. Merge the rare ones.",
            parameter="predict",
        )
