"""Graph kernels: which nodes are alike, and what are the missing values?"""

from sampler_core.analyses.kernel.analysis import Kernel

ANALYSIS = Kernel()
