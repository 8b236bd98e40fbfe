"""The lines of the measurement log, as the gauge writes them and the PC reads them.

A line is UTF-8 fields joined by tabs, then a tab, a CRC-32 and a newline, so a torn or damaged
line is known as such and its neighbours survive. What many records share stands once per file, in
a setup line, which is how ten thousand records fit a Pico. docs/formats.md has every field.
"""

from binascii import crc32

from gaugefw.compat import const

VERSION = "3"
VERSIONS = ("1", "2", VERSION)  # those that are read
FOLDER = "log"
_SEAL_BYTES = const(9)  # a tab and the checksum

# The first field names the kind of line. `field_names` has the fields that follow it.
HEADER = "H"
SETUP = "S"  # describes the records with the same step number, until the next such line
TYPED = "typed"
RECORD = "R"
# Positions in a line, where the kind is 0. The gauge goes by these, to spare its heap a dictionary a line.
KIND = const(0)
SEQ = const(1)  # of a record or a withdrawal
RECORD_STEP = const(2)
RECORD_PIECE = const(3)
RECORD_RESULT = const(6)
RECORD_VERDICT = const(7)
RECORD_PLACE = const(8)  # from version 3 on, as the next two
RECORD_SMALLEST = const(9)
RECORD_LARGEST = const(10)
SETUP_STEP = const(1)
SETUP_RUN = const(3)
WITHDRAWAL = "W"

# On USB serial: the header's fields, then a record's and its setup's, or a withdrawal's.
LIVE_RECORD = "TGR"
LIVE_WITHDRAWAL = "TGW"


def file_name(first_seq: int) -> str:
    """Log files are named after the first record that they may hold, so names sort in order."""
    return "%08d.log" % first_seq


def is_record(fields: "list[str]") -> bool:
    return fields[KIND] == RECORD and len(fields) > RECORD_VERDICT


def seal(fields: "list[str]") -> bytes:
    body = "\t".join(fields).encode()
    return body + ("\t%08x\n" % crc32(body)).encode()


def unseal(line: bytes) -> "list[str] | None":
    """The fields of a whole and undamaged line, or None."""
    line = line.rstrip(b"\r\n")
    body = line[:-_SEAL_BYTES]
    if line[-_SEAL_BYTES:] != ("\t%08x" % crc32(body)).encode():
        return None
    try:
        return body.decode().split("\t")
    except UnicodeError:
        return None
