"""PageRank: which nodes matter most?"""

from sampler_core.analyses.pagerank.analysis import PageRank

ANALYSIS = PageRank()
