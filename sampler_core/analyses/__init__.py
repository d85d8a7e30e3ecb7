"""One module or package for each analysis, named as the analysis is, with its instance in `ANALYSIS`."""
