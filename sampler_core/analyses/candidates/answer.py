"""The result of `candidates`: who they are, how far to believe it, and why each one is there."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

import numpy as np

from sampler_core.analyses.candidates.exact import members_of, walked
from sampler_core.analyses.candidates.folds import DEGREE, FEWEST_TO_TELL, RANKERS, Trial
from sampler_core.analyses.inputs import simplification_notes, source_nodes
from sampler_core.analyses.phrases import Podium, first_place_caveat, node_names
from sampler_core.arrays import Floats
from sampler_core.engine.curves import checkpoints
from sampler_core.engine.findings import Answer, Findings, with_answer
from sampler_core.engine.leaders import TIE, top_nodes
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.graph.matching import match_names
from sampler_core.results.parts import Axis, Cell, Curve, Figure, MethodResult, Reason, Table, Term
from sampler_core.results.result import Result
from sampler_core.version import __version__
from sampler_core.wording import counted, listed, number, percent

TERMS = {
    "score": Term("Score", "How near the node is to the list. Members of the list have none."),
    "z": Term("z", "How many standard deviations the score lies above those from random lists of like degrees."),
    "p": Term("p", "The share of random lists of like degrees that score the node at least as high. A single test."),
    "recall_at_25": Term("Hidden members in the top 25", "The share of them that the rest of the list ranked so high."),
    "recall_at_100": Term("Hidden members in the top 100", "The same for the top 100."),
    "auroc": Term(
        "AUROC",
        "1 − the hidden members' mean rank / the number of nodes. Guessing gives 0.5, or more with a long list.",
    ),
}
_NAMED = 3
_MOST_SENDERS = 200
_MOST_IN_SUMMARY = 10
_SIGNIFICANT = 0.05
_MANY_UNMATCHED = 0.25
_IN_A_PAPER = {
    "restart": "personalised PageRank with a restart probability of 0.75",
    "symmetric": "the sum over k ≥ 1 of 2^−k S^k y",
    "shared": "the shared-neighbour score S D^½ S y",
    "blend": "the shared-neighbour score S D^½ S y plus 0.3 times the sum over k ≥ 1 of 2^−k S^k y, each first scaled "
    "to add up to 1 over the nodes not on the list",
    "tempered": "the shared-neighbour score S D^¼ S y plus 0.25 times the sum over k ≥ 1 of 2^−k S^k y, each first "
    "scaled to add up to 1 over the nodes not on the list",
}


def naming_sentence(study: Study, scores: Floats) -> str:
    scores = np.nan_to_num(scores)
    best = top_nodes(scores, _NAMED)
    if not len(best := best[scores[best] > 0]):
        near = "shares a neighbour with" if study["scoring"] == "shared" else "was reached from"
        return f"There are no candidates, because no other node {near} the list."
    if len(tied := np.flatnonzero(scores >= scores[best[0]] * TIE)) > _NAMED:
        return f"{node_names(study.graph, tied, _NAMED)} tie as the best candidates."
    return f"The best {'candidates are' if len(best) > 1 else 'candidate is'} {node_names(study.graph, best)}."


def without_members(study: Study, method: MethodResult) -> MethodResult:
    """Empty cells for the list's own nodes."""
    columns = {name: np.array(column) for name, column in method.columns.items()}
    for column in columns.values():
        column[source_nodes(study)] = np.nan
    return replace(method, columns=dict(columns))


def with_checks(found: Findings, result: Result) -> Result:
    """The checks rest on the exact scores. They stand with the leading method, whichever that is."""
    study, facts, best = found.study, cast(Tally, found.exact).facts, found.best
    trial = Trial(facts["folds"], facts["ranks"], study.graph.node_count) if study["folds"] else None
    columns = best.columns | {name: facts[name] for name in ("p", "z") if name in facts}
    best = replace(best, summary=_figures(study, trial) | best.summary, columns=columns)
    reasons = list(_reasons(study, facts))
    tables = [_trial_table(study, trial)] if trial else []
    result = replace(
        result,
        methods=result.methods | {result.leading: best},
        notes=[*_notes(study, facts, trial), *result.notes],
        curves=list(_recall_curves(trial)) if trial else [],
        tables=tables + ([_reasons_table(study, reasons)] if reasons else []),
        reasons=reasons,
        methods_paragraph=" ".join(_paragraph(study, trial)),
    )
    if not reasons:
        return result
    sentence, caveat = _answer(study, result.answer, trial)
    podium, truth = Podium.of(cast(Floats, best.columns["score"])), Podium.of(facts["score"])
    wrong_winner = first_place_caveat(study.graph, podium, best, "score", truth)
    if caveat and wrong_winner:
        result = replace(result, notes=[wrong_winner, *result.notes])
    return with_answer(result, Answer(sentence, caveat or wrong_winner))


def _top(study: Study) -> int:
    """How far down the ranking the answer looks. In a small graph, the top 100 would be everything."""
    others = study.graph.node_count - len(source_nodes(study))
    return next((top for top in (100, 25, 10, 5) if 5 * top <= others), 3)


def _answer(study: Study, naming: str, trial: Trial | None) -> Answer:
    size, top = len(source_nodes(study)), _top(study)
    if size < FEWEST_TO_TELL:
        return Answer(naming, f"A list of {size} is too short to tell whether this ranking is any good.")
    if trial is None:
        return Answer(naming, _unmatched(study) or "The ranking was not tested on the list, because folds is 0.")
    own, by_degree = (percent(trial.recall(ranker, top).mean) for ranker in (study["scoring"], DEGREE))
    test = f"{own} of hidden members came back in the top {top}, against {by_degree} by degree alone"
    if trial.beats_degree(study["scoring"], top):
        return Answer(f"{naming.removesuffix('.')}; in a test on the list itself, {test}.", _unmatched(study))
    return Answer(naming, f"Within chance, this list does no better than degree: {test}.")


def _unmatched(study: Study) -> str:
    nodes = match_names(study.graph, list(study["sources"])).nodes
    if np.mean(nodes < 0) < _MANY_UNMATCHED:
        return ""
    return f"Only {np.count_nonzero(nodes >= 0):,} of the list's {len(nodes):,} names matched a node."


def _figures(study: Study, trial: Trial | None) -> dict[str, Figure]:
    if trial is None:
        return {}
    recalls = {f"recall_at_{top}": trial.recall(study["scoring"], top).figure(0, 1) for top in (25, 100)}
    return recalls | {"auroc": trial.auroc(study["scoring"]).figure(0, 1)}


def _trial_table(study: Study, trial: Trial) -> Table:
    tops = sorted({_top(study), 25, 100})
    rows: list[list[Cell]] = [
        [_called(ranker), *(float(trial.recall(ranker, top).mean) for top in tops), float(trial.auroc(ranker).mean)]
        for ranker in dict.fromkeys((study["scoring"], *RANKERS))
    ]
    header = ["Scoring", *(f"In the top {top}" for top in tops), "AUROC"]
    return Table("recall", "The share of hidden members that came back", header, rows)


def _recall_curves(trial: Trial) -> Iterator[Curve]:
    tops = checkpoints(trial.node_count).astype(np.float64)
    chart = "recall", "Hidden members that came back", Axis("Length of the ranking read", log=True), Axis("Share")
    for ranker in RANKERS:
        shares = np.array([trial.recall(ranker, top).mean for top in tops])
        yield Curve(*chart, tops, shares, label=_called(ranker), style=None if ranker == DEGREE else "solid")


def _called(ranker: str) -> str:
    return "degree alone" if ranker == DEGREE else ranker


def _reasons(study: Study, facts: dict[str, Floats]) -> Iterator[Reason]:
    members = members_of(study).nodes
    names = study.graph.names.take(members.tolist())
    for leader, shares, paths in zip(facts["leaders"].tolist(), facts["shares"], facts["paths"].tolist(), strict=True):
        senders = top_nodes(shares, _MOST_SENDERS)
        senders = senders[shares[senders] > 0].tolist()
        entries = [(names[sender], float(shares[sender]), int(members[sender])) for sender in senders]
        if others := int(np.count_nonzero(shares)) - len(senders):
            entries.append((counted(others, "other"), float(np.delete(shares, senders).sum()), -1))
        rows: list[list[Cell]] = [[name, share, share * float(facts["score"][leader])] for name, share, _ in entries]
        title = f"Why {node_names(study.graph, np.array([leader]))}?"
        table = Table("reason", title, ["Member", "Share", "Part of the score"], rows, [node for *_, node in entries])
        yield Reason(leader, table, [path[: path.index(-1)] if -1 in path else path for path in paths if path[0] >= 0])


def _reasons_table(study: Study, reasons: list[Reason]) -> Table:
    def senders(table: Table) -> str:
        named = (f"{name} ({percent(cast(float, share))})" for name, share, _ in table.rows[:_NAMED])
        return listed(named, most=_NAMED) if len(table.rows) <= _NAMED else ", ".join(named)

    shown = reasons[:_MOST_IN_SUMMARY]
    rows: list[list[Cell]] = [[study.graph.names[reason.node], senders(reason.table)] for reason in shown]
    header = ["Candidate", "Largest shares of its score"]
    return Table("reasons", "The members that put them there", header, rows, [reason.node for reason in shown])


def _notes(study: Study, facts: dict[str, Floats], trial: Trial | None) -> Iterator[str]:
    members = source_nodes(study)
    if len(alone := members[walked(study).degrees[members] == 0]):
        yield f"No edge joins {node_names(study.graph, alone)} to another node, so no walk leaves or finds it."
    if trial:
        yield (
            "The test on the list flatters: members of one tight group find each other easily, and new members may "
            "be harder to find than known ones."
        )
    if study["nulls"]:
        tested, passing = int(np.count_nonzero(facts["score"])), np.count_nonzero(facts["p"] < _SIGNIFICANT)
        least = 1 / (1 + study["nulls"])
        by_chance = f"about {round(_SIGNIFICANT * tested):,}" if least < _SIGNIFICANT else "none"
        yield (
            f"Each p is a single test. Of the {counted(tested, 'node')} with a score, {passing:,} have p under "
            f"{_SIGNIFICANT}, where chance alone would give {by_chance}. With "
            f"{counted(study['nulls'], 'random list')}, no p can be under 1/{1 + study['nulls']:,}."
        )
    yield from simplification_notes(study.graph, weights=True)


def _paragraph(study: Study, trial: Trial | None) -> Iterator[str]:
    graph, scoring = walked(study), study["scoring"]
    nodes = match_names(study.graph, list(study["sources"])).nodes
    yield (
        f"Candidates were ranked with Walkscope {__version__} on an undirected{', weighted' * graph.weighted} network "
        f"of {graph.node_count:,} nodes and {graph.edge_count:,} edges, without self-loops. Of the list's "
        f"{counted(len(nodes), 'name')}, {np.count_nonzero(nodes >= 0):,} matched a node."
    )
    symbols = "" if scoring == "restart" else ", where S = D^−½ A D^−½, A is the adjacency matrix, D holds its row sums"
    vector = "holds the list's weights" if isinstance(study["sources"], dict) else "is 1 on the list and 0 elsewhere"
    start = f"; the restart vector {vector}, scaled to add up to 1" if scoring == "restart" else f" and y {vector}"
    yield f"Every other node was scored by {_IN_A_PAPER[scoring]}{symbols}{start}."
    if trial:
        tops = sorted({min(25, _top(study)), _top(study)})
        own, base = (
            listed([*(percent(trial.recall(ranker, top).mean) for top in tops), number(trial.auroc(ranker).mean)])
            for ranker in (scoring, DEGREE)
        )
        measures = listed([*(f"recall at {top}" for top in tops), "AUROC"])
        yield (
            f"In {study['folds']}-fold cross-validation on the list, the mean {measures} were {own}; ranking by degree "
            f"alone gave {base}."
        )
    if study["nulls"]:
        yield (
            f"Empirical p-values come from {counted(study['nulls'], 'random list')} matched by degree, and are not "
            "corrected for multiple testing."
        )
    yield f"The random seed was {study['seed']}."
