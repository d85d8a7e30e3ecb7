"""JSON that is only a list of records, as a database or pandas exports it. It is read as any other table."""

from itertools import chain

import numpy as np

from sampler_core.arrays import Array
from sampler_core.readers.columns.ends import has_likely_ends
from sampler_core.readers.columns.samples import Sample
from sampler_core.readers.context import Context
from sampler_core.readers.formats.json_shapes import Listing, as_id
from sampler_core.readers.tables.column_names import find_ends
from sampler_core.readers.tables.typed_table import TypedTable, converted_batches

_MOST_KEYS = 200


def table_of_records(listing: Listing, context: Context) -> TypedTable | None:
    """None if the keys plainly name a source and a target, or if nothing suggests that the records are edges."""
    records = listing.links
    if listing.nodes or not records or find_ends(listing.ends or (), sure=True):
        return None
    keys = list(dict.fromkeys(chain.from_iterable(records)))
    if not 1 < len(keys) <= _MOST_KEYS:
        return None

    def column(key: str, rows: slice) -> Array:
        return np.array([as_id(record.get(key)) for record in records[rows]], object)

    table = TypedTable(keys, converted_batches(keys, len(records), column, context), context)
    if listing.ends or context.given("source_column") or context.given("target_column"):
        return table
    samples = [Sample(at, keys[at], keys[at], cells) for at, cells in enumerate(table.sample(0, len(keys)))]
    return table if has_likely_ends(samples) else None
