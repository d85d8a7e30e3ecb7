"""Reports of a run. Plain Python: the terminal writes them without a server, a database or a broker."""

from sampler_core.reports.formats import FORMATS, PICTURED_FORMATS, write_report

__all__ = ["FORMATS", "PICTURED_FORMATS", "write_report"]
