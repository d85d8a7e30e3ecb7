"""Finding the nodes that a crawl can start from."""

from collections.abc import Sequence

from sampler_core.crawling.known import Known
from sampler_core.crawling.replies import Name
from sampler_core.errors import InputError
from sampler_core.wording import counted, listed, quoted

_MOST_DRAWS = 30


def find_starts(known: Known, names: Sequence[Name]) -> tuple[list[int], list[str]]:
    """The starts, and notes on them. Dead ends count only if there is nothing else, and then the crawl is complete."""
    spelled = {str(name): known.questioner.spelling(name) for name in names}
    nodes = list(dict.fromkeys(known.number(name) for name in spelled.values() if name is not None))
    known.explore(nodes)
    lacking = [label for label, name in spelled.items() if name is None or known.number(name) in known.absent]
    present = [node for node in nodes if node not in known.absent]
    if names and not present:
        # The likeliest cause is a slip in the source's code, and the journal must not hold it against the repair.
        known.questioner.journal.forget(lacking)
        raise InputError(f"The source does not have, or will not show, the start {_named(lacking)}.", parameter="start")
    notes = [f"The source does not have, or will not show, the start {_named(lacking)}."] if lacking else []
    if dead_ends := [known.labels[node] for node in present if not known.rows[node]]:
        notes.append(f"The source gave no neighbours for {counted(len(dead_ends), 'start')}: {_named(dead_ends)}.")
    for _ in range(_MOST_DRAWS):
        if any(known.rows[node] for node in present) or len(known.queried) == known.budget:
            break
        if (drawn := known.draw()) is None:
            break
        known.explore([drawn])
        present += [drawn] * (drawn not in known.absent)
    if not present:
        raise InputError("None of the source's random nodes gave its neighbours. Name a start.", parameter="start")
    return [node for node in present if known.rows[node]] or present, notes


def _named(labels: Sequence[str]) -> str:
    return listed(map(quoted, labels), most=5)
