"""Cytoscape's simple interaction format: a node, a kind of interaction, and one or more targets."""

from sampler_core.readers.build.draft import Draft
from sampler_core.readers.context import Context
from sampler_core.readers.formats.adjacency_list import read_lists
from sampler_core.readers.tables.table import Table


def read(table: Table, context: Context) -> Draft:
    advice = "" if context.given("format") else " If it holds nodes, set format to edge-list."
    context.note(f"Read as SIF: the second column is the kind of interaction, and is not used.{advice}")
    return read_lists(table, context, first_neighbour=2)
