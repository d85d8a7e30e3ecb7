"""Graphs as files, streamed in chunks of bytes."""

from sampler_core.writers.edge_list import edge_list_chunks
from sampler_core.writers.graphml import graphml_chunks

__all__ = ["edge_list_chunks", "graphml_chunks"]
