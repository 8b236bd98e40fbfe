"""Finds, at power-on, where the log left off. It reads as little of the last file as it can."""

from gaugefw.compat import const
from gaugefw.storage import records
from gaugefw.storage.records import unseal

_TAIL_BYTES = const(256)
_LONGEST_HEADER_BYTES = const(64)
_SHORTEST_RECORD_BYTES = const(40)


class Tail:
    def __init__(self, path: str, first_seq: int) -> None:
        self.log_id = ""
        self.last: list[str] | None = None  # the fields of the record that can be withdrawn
        self.torn = self.outdated = False
        with open(path, "rb") as file:
            header = unseal(file.readline(_LONGEST_HEADER_BYTES)) or []
            self.size = file.seek(0, 2)
            for start in (max(self.size - _TAIL_BYTES, 0), 0):
                file.seek(start)
                if start:
                    file.readline()
                self.next_seq, found = first_seq, False
                for line in file:
                    found = self._replay(line) or found
                if found or not start:
                    break
        kind, version, log_id = header if len(header) == 3 else ("", "", "")
        if kind == records.HEADER and version in records.VERSIONS:
            self.log_id = log_id
            self.outdated = version != records.VERSION
        else:  # damaged, or of a later format: leave that file alone
            self.next_seq = max(self.next_seq, first_seq + 1)
            self.last = None

    def _replay(self, line: bytes) -> bool:
        fields = unseal(line)
        self.torn = not line.endswith(b"\n")
        if not fields or fields[records.KIND] == records.WITHDRAWAL:
            self.last = None
            if not fields:
                # It may have been records that the PC already has: never use their numbers again.
                self.next_seq += 1 + len(line) // _SHORTEST_RECORD_BYTES
        elif records.is_record(fields) and fields[records.SEQ].isdigit():
            self.next_seq = int(fields[records.SEQ]) + 1
            self.last = fields[1:]
            return True
        return False
