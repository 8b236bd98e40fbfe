"""The shop's own files: job lists, wire sets and series, as CSV, xlsx or ods.

`read_job_list` and `read_wire_set` give what was understood together with every problem and all that
was ignored. `read_jobs` and `read_wires` give only the result, and refuse a file with a problem.
"""

from threadgauge.shop.jobs import Job, Step, read_job_list, read_jobs
from threadgauge.shop.own_series import OwnSeries, read_series, read_series_file
from threadgauge.shop.wire_sets import COMMON_WIRES, read_wire_set, read_wires

__all__ = [
    "COMMON_WIRES",
    "Job",
    "OwnSeries",
    "Step",
    "read_job_list",
    "read_jobs",
    "read_series",
    "read_series_file",
    "read_wire_set",
    "read_wires",
]
