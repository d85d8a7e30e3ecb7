"""What else belongs on my list?"""

from sampler_core.analyses.candidates.analysis import Candidates

ANALYSIS = Candidates()
