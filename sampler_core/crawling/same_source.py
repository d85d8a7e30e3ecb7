"""Making sure that a journal's replies are those of this source, where its name alone cannot tell."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from sampler_core.crawling.questioner import Questioner
from sampler_core.wording import listed, quoted

_NODES_CHECKED = 3


@contextmanager
def same_source(questioner: Questioner, warn: Callable[[str], None], *, vouched_for: bool) -> Iterator[None]:
    """Around a crawl. If the source's settings have changed, a few recorded replies are held against it first."""
    journal, source = questioner.journal, questioner.source
    if journal.path is None:
        yield
        return
    former, was_finished = journal.settings()
    # What has ever changed during a crawl is a counter or a cache, and no setting. It is recorded as None.
    counters = {name: None for name, checksum in former.items() if checksum is None}
    marks = {name: mark for name, mark in source.marks().items() if name not in counters}
    changed = [name for name, mark in marks.items() if former.get(name, mark.checksum) != mark.checksum]
    if changed and not vouched_for and (recorded := journal.some_nodes(_NODES_CHECKED)):
        change = f"a setting of the source has changed ({listed(changed, most=3)})"
        is_repair = not was_finished and all(marks[name].is_tuning for name in changed)
        for label in [] if is_repair else recorded:
            if not questioner.replies_as_recorded(label):
                raise journal.refusal(
                    f"it holds the replies of a different source: {change}, and so has the reply about "
                    f"{quoted(label)}. Name a new journal. If this is the same graph, give source_name as "
                    f"{source.identity}"
                )
        warn(f"Since the journal was last used, {change}. If it now serves another graph, name a new journal.")
    checksums = {name: mark.checksum for name, mark in marks.items()}
    journal.record_settings(checksums | counters, finished=False)
    finished = False
    try:
        yield
        finished = True
    finally:
        counters |= {name: None for name, mark in source.marks().items() if marks.get(name) != mark}
        journal.record_settings(checksums | counters, finished=finished)
