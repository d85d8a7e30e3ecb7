"""Which group is this node in?"""

from sampler_core.analyses.community.analysis import Community

ANALYSIS = Community()
