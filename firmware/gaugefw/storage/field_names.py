"""The fields of each kind of line in the log. Measuring goes by their positions, and never loads this."""

from gaugefw.storage.records import VERSION

HEADER_FIELDS = ("version", "log_id")
SETUP_FIELDS = (
    "step",
    "steps",
    "run",
    "part",
    "operation",
    "thread",
    "standard",
    "origin",
    "unit",
    "diameter",
    "method",
    "wire_nm",
    "master_nm",
    "zero_nm",
    "min_nm",
    "max_nm",
    "guard_nm",
    "table_crc",
    "nominal_nm",
    "lot",
    "operator",
    "instrument",  # its protocol, or TYPED
    "places",
    "max_spread_nm",
    "revision",
    "char_no",
    "coating",
    "taper",
    "basic_nm",
)
WITHDRAWAL_FIELDS = ("seq",)
RECORD_FIELDS = (
    "seq",
    "step",
    "piece",
    "time",
    "raw_nm",
    "result_nm",
    "verdict",
    "place",
    "smallest_nm",
    "largest_nm",
)
# Every version that is read, with how many of those fields its setups and its records have.
FIELD_COUNTS = {"1": (18, 7), "2": (22, 7), VERSION: (len(SETUP_FIELDS), len(RECORD_FIELDS))}
