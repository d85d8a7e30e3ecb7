"""What was wrong with a source's replies: counted, told in notes, and in the answer where it changes its meaning."""

import math
from collections import Counter

from sampler_core.crawling.known import Known
from sampler_core.crawling.replies import MISSING, PRIVATE
from sampler_core.results.parts import Figure, Term
from sampler_core.wording import counted, listed, percent

TERMS = {
    MISSING: Term("Missing nodes", "Nodes that were named, but that the source does not have."),
    PRIVATE: Term("Private nodes", "Nodes whose neighbours the source would not give."),
    "repeated": Term("Repeated names", "Blank or repeated names in lists of neighbours. A neighbour counts once."),
    "cut_short": Term("Lists cut short", "Nodes whose pages of neighbours went round in a circle."),
    "one_way": Term("One-way links", "Links between queried nodes that only one end lists, though both should."),
}
# A live source changes under a crawl, so a few links always disagree.
_MOST_ONE_WAY_SHARE = 0.05


class Flaws:
    def __init__(self, known: Known, *, both_ways: bool) -> None:
        """`both_ways` says whether each link should be listed at both its ends."""
        self._known, one_way, self._one_way_share = known, 0, 0.0
        if both_ways and (links := known.checked_links()).nnz:
            mutual = links.multiply(links.T).count_nonzero()
            one_way = links.nnz - mutual
            self._one_way_share = one_way / (one_way + mutual / 2)
        self._counts = Counter(known.absent.values())
        self._counts.update(repeated=known.repeats, cut_short=len(known.cut_short), one_way=one_way)

    def figures(self) -> dict[str, Figure]:
        """Only those that are not 0."""
        return {name: Figure(self._counts[name]) for name in TERMS if self._counts[name]}

    def caveat(self) -> str:
        if self._one_way_share > _MOST_ONE_WAY_SHARE:
            return (
                f"Do not trust this, as {percent(self._one_way_share)} of the links checked are listed at one end "
                "only: if the source is directed, say so, and it needs no new journal."
            )
        if self._known.cut_short:
            lists = counted(len(self._known.cut_short), "node")
            return f"Some links may be lacking, as the source's pages of neighbours went round in a circle for {lists}."
        return ""

    def notes(self) -> list[str]:
        known, counts, notes = self._known, self._counts, []
        for absence, verb in ((MISSING, "does not have"), (PRIVATE, "would not show")):
            if nodes := [node for node, why in known.absent.items() if why == absence]:
                notes.append(
                    f"The source {verb} {counted(len(nodes), 'node')}: {known.named(nodes)}. Each cost a query, and "
                    "counts only in the degrees that the source gave its neighbours."
                )
        if known.repeats or known.loops:
            dropped = {"blank or repeated name": known.repeats, "self-loop": known.loops}
            notes.append(f"Degrees leave out {listed(counted(n, what) for what, n in dropped.items() if n)}.")
        if known.cut_short:
            notes.append(f"The lists of {known.named(sorted(known.cut_short))} end where their pages began to repeat.")
        if counts["one_way"]:
            notes.append(
                f"Of the links between queried nodes, {counts['one_way']:,} ({percent(self._one_way_share)}) were "
                "listed at one end only. The walkers of a sample do not cross those."
            )
        if gaps := [node for node, value in known.values.items() if math.isnan(value)]:
            notes.append(f"The source gave no value for {counted(len(gaps), 'node')}: {known.named(gaps)}.")
        return notes
