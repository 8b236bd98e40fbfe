"""A shop's records in one SQLite file: each once, as the gauge logged it, and never changed or removed.

Every change is one transaction with a rollback journal, on a connection of its own. So programs may share
the file, a kill leaves it as it was, and at rest it is a single file that can be copied or synchronised.
"""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import fields
from datetime import datetime
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from threadgauge.errors import Failure, Refusal
from threadgauge.measurements.model import Audit, Key, Record, Records, Setup
from threadgauge.measurements.selection import LAST_RUN, Filter

NAME = "archive.sqlite"
VERSION = 1
_APPLICATION_ID = int.from_bytes(b"TGAR")
_PATIENCE_S = 60
_SCHEMA = (
    # What many records share. The columns after `fields`, which is JSON, are only for choosing by.
    "CREATE TABLE setups (id INTEGER PRIMARY KEY, log_id TEXT, fields TEXT,"
    " part TEXT, lot TEXT, operator TEXT, run INTEGER, UNIQUE (log_id, fields))",
    # `at` is the record's time, or else that of its arrival. `audit` is null if it came from a gauge's log.
    "CREATE TABLE records (log_id TEXT, seq INTEGER, setup INTEGER REFERENCES setups, at TEXT,"
    " is_timed INTEGER, piece INTEGER, reading TEXT, result TEXT, verdict TEXT, place INTEGER,"
    " smallest TEXT, largest TEXT, audit TEXT, PRIMARY KEY (log_id, seq)) WITHOUT ROWID",
    "CREATE INDEX by_time ON records (at, log_id, seq, setup, is_timed)",
    "CREATE TABLE withdrawals (log_id TEXT, seq INTEGER, PRIMARY KEY (log_id, seq)) WITHOUT ROWID",
    "CREATE TABLE taken_in (name TEXT PRIMARY KEY, stamp TEXT)",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {VERSION}",
)
_WHOLE_RECORDS = (
    "SELECT r.*, s.fields, w.seq IS NOT NULL AS withdrawn FROM {} JOIN setups s ON s.id = r.setup"
    " LEFT JOIN withdrawals w ON (w.log_id, w.seq) = (r.log_id, r.seq) {}"
)
_LATEST_FIRST = "ORDER BY at DESC, log_id DESC, seq DESC"
_LENGTHS = [each.name for each in fields(Setup) if "Decimal" in str(each.type)]


class Added(NamedTuple):
    new: int
    withdrawn: int
    differing: list[str]  # the names of records that the archive had otherwise. The gauge's word stands.


@lru_cache(maxsize=4096)
def _setup(text: str) -> Setup:
    found = json.loads(text)
    return Setup(**found | {name: Decimal(found[name]) for name in _LENGTHS if found.get(name) is not None})


def _record(row: sqlite3.Row) -> Record:
    return Record(
        log_id=row["log_id"],
        seq=row["seq"],
        time=datetime.fromisoformat(row["at"]) if row["is_timed"] else None,
        piece=row["piece"],
        reading=Decimal(row["reading"]),
        result=Decimal(row["result"]),
        verdict=row["verdict"],
        withdrawn=bool(row["withdrawn"]),
        setup=_setup(row["fields"]),
        audit=Audit(*json.loads(row["audit"])) if row["audit"] else Audit(),
        place=row["place"],
        smallest=row["smallest"] and Decimal(row["smallest"]),
        largest=row["largest"] and Decimal(row["largest"]),
    )


def _setup_id(db: sqlite3.Connection, log_id: str, setup: Setup) -> int:
    text = json.dumps({each.name: getattr(setup, each.name) for each in fields(Setup)}, default=str)
    # Letter case tells the thread 6g from 6G, but not one part number from another.
    labels = (setup.part.casefold() or setup.thread, setup.lot.casefold(), setup.operator.casefold())
    db.execute(
        "INSERT OR IGNORE INTO setups VALUES (NULL, ?, ?, ?, ?, ?, ?)", (log_id, text, *labels, setup.run)
    )
    return int(
        db.execute("SELECT id FROM setups WHERE log_id = ? AND fields = ?", (log_id, text)).fetchone()[0]
    )


def _row(db: sqlite3.Connection, key: Key) -> sqlite3.Row | None:
    query = _WHOLE_RECORDS.format("records r", "WHERE r.log_id = ? AND r.seq = ?")
    row: sqlite3.Row | None = db.execute(query, key).fetchone()
    return row


def _condition(db: sqlite3.Connection, chosen: Filter) -> tuple[str, list[Any]]:
    """SQL over the index by time, and its values."""
    terms: list[str] = ["1"]
    values: list[Any] = []
    if chosen.part is not None:
        terms.append("part IN (?, ?)")
        values += [chosen.part.strip(), chosen.part.strip().casefold()]
    for column, name in (("lot", chosen.lot), ("operator", chosen.operator)):
        if name is not None:
            terms.append(f"{column} = ?")
            values.append(" ".join(name.split()).casefold())
    period, ends = "", []
    if chosen.since or chosen.until:
        period = " AND is_timed AND at BETWEEN ? AND ?"
        ends = [(chosen.since or datetime.min).isoformat(), (chosen.until or datetime.max).isoformat()]

    def whole() -> tuple[str, list[Any]]:
        of_setups = f"setup IN (SELECT id FROM setups WHERE {' AND '.join(terms)})" if values else "1"
        return of_setups + period, [*values, *ends]

    if chosen.run is not None:
        log_id, _, run = chosen.run.strip().lower().rpartition("-")
        if run == LAST_RUN:
            condition, given = whole()
            last = f"SELECT setup FROM records INDEXED BY by_time WHERE {condition} {_LATEST_FIRST}"
            query = f"SELECT log_id, run FROM setups WHERE id = ({last} LIMIT 1)"
            log_id, run = db.execute(query, given).fetchone() or ("", "")
        terms.append("run = ? AND ? IN (log_id, '')")
        values += [run, log_id]
    return whole()


class Archive:
    def __init__(self, path: Path) -> None:
        self.path = path

    @contextmanager
    def _opened(self, *, to_write: bool = False) -> Iterator[sqlite3.Connection]:
        """One transaction. An archive that does not exist yet reads as an empty one."""
        exists = self.path.exists() and self.path.stat().st_size > 0
        try:
            place = self.path if exists or to_write else ":memory:"
            with closing(sqlite3.connect(place, timeout=_PATIENCE_S, isolation_level=None)) as db:
                db.row_factory = sqlite3.Row
                db.execute("PRAGMA synchronous = EXTRA")
                db.execute("BEGIN IMMEDIATE" if to_write else "BEGIN")
                self._check(db)
                yield db
                db.execute("COMMIT")
        except sqlite3.OperationalError as error:
            raise Failure(
                f"cannot use {self.path} ({error}): check the disk and the folder's rights"
            ) from None
        except sqlite3.DatabaseError as error:
            raise Failure(f"{self.path} is damaged ({error}): put a backup of it in its place") from None

    def _check(self, db: sqlite3.Connection) -> None:
        kind, version = (
            db.execute(f"PRAGMA {each}").fetchone()[0] for each in ("application_id", "user_version")
        )
        if not db.execute("SELECT 1 FROM sqlite_master").fetchone():
            for statement in _SCHEMA:
                db.execute(statement)
        elif kind != _APPLICATION_ID:
            raise Failure(f"{self.path} is not an archive of threadgauge's: move it to another folder")
        elif version > VERSION:
            raise Failure(f"{self.path} has format {version}: update threadgauge on this PC to read it")

    def add(self, records: Iterable[Record], withdrawals: Iterable[Key] = (), *, as_logged: bool) -> Added:
        """What is `as_logged` replaces a copy that came from an export. Nothing else is ever replaced."""
        new, differing, withdrawn = 0, [], list(withdrawals)
        ids: dict[tuple[str, Setup], int] = {}
        now = datetime.now().replace(microsecond=0)
        with self._opened(to_write=True) as db:
            for each in records:
                known = _row(db, each.key)
                if known and as_logged and _record(known).fills_in(each):
                    withdrawn += [each.key] * each.withdrawn
                    continue
                if known and each.differences(_record(known)):
                    if as_logged and not known["audit"]:
                        raise Refusal(
                            f"the archive has another record {each.name}, so nothing was added:"
                            " this log is a copy of another gauge's, so fetch it into another folder"
                        )
                    differing += [each.name] if not as_logged or _record(known).differences(each) else []
                    if not as_logged:
                        continue
                withdrawn += [each.key] * each.withdrawn
                if known and not (as_logged and known["audit"]):
                    continue
                if (each.log_id, each.setup) not in ids:
                    ids[each.log_id, each.setup] = _setup_id(db, each.log_id, each.setup)
                at = (each.time or now).isoformat()
                head = (*each.key, ids[each.log_id, each.setup], at, bool(each.time), each.piece)
                figures = (str(each.reading), str(each.result), each.verdict, each.place)
                ends = (None if end is None else str(end) for end in (each.smallest, each.largest))
                row = (*head, *figures, *ends, None if as_logged else json.dumps(each.audit))
                db.execute(f"INSERT OR REPLACE INTO records VALUES ({', '.join('?' * len(row))})", row)
                new += not known
            changes = db.executemany("INSERT OR IGNORE INTO withdrawals VALUES (?, ?)", withdrawn).rowcount
        return Added(new, max(changes, 0), differing)

    def merge(self, other: "Archive") -> int:
        """Takes in all of another archive. Returns how many records were new."""
        with other._opened() as db:
            rows = db.execute(_WHOLE_RECORDS.format("records r", "")).fetchall()
            withdrawals = [tuple(row) for row in db.execute("SELECT * FROM withdrawals")]
        logged = self.add((_record(row) for row in rows if not row["audit"]), withdrawals, as_logged=True)
        return logged.new + self.add((_record(row) for row in rows if row["audit"]), as_logged=False).new

    def copies_of(self, records: Iterable[Record]) -> Iterator[tuple[Record, Record | None]]:
        """Each record with the archive's own of that name."""
        with self._opened() as db:
            for record in records:
                row = _row(db, record.key)
                yield record, _record(row) if row else None

    def count(self, chosen: Filter | None = None) -> int:
        with self._opened() as db:
            condition, values = _condition(db, chosen or Filter())
            query = f"SELECT count(*) FROM records INDEXED BY by_time WHERE {condition}"
            return int(db.execute(query, values).fetchone()[0])

    def records(self, chosen: Filter | None = None, latest: int = -1, skip: int = 0) -> list[Record]:
        """In order. With `latest`, only so many of the latest, after `skip` still later ones."""
        with self._opened() as db:
            condition, values = _condition(db, chosen or Filter())
            keys = (
                f"(SELECT log_id, seq FROM records INDEXED BY by_time WHERE {condition}"
                f" {_LATEST_FIRST} LIMIT ? OFFSET ?) CROSS JOIN records r USING (log_id, seq)"
            )
            found = Records()
            found.add(map(_record, db.execute(_WHOLE_RECORDS.format(keys, ""), [*values, latest, skip])))
        return found.in_order()

    def outline(self) -> list[Record]:
        """The first and the last record of each setup, which show every name and the whole period."""
        ends = "SELECT log_id, seq, {}(at) FROM records INDEXED BY by_time GROUP BY setup, is_timed"
        keys = f"(SELECT log_id, seq FROM ({ends.format('min')} UNION {ends.format('max')}))"
        query = _WHOLE_RECORDS.format(f"{keys} CROSS JOIN records r USING (log_id, seq)", "")
        found = Records()
        with self._opened() as db:
            found.add(map(_record, db.execute(query)))
        return found.in_order()

    def gaps(self, records: Sequence[Record]) -> list[str]:
        """The numbers that the archive lacks, within the stretch of each log that these records cover."""
        first = {record.log_id: record.seq for record in reversed(records)}
        query = (
            "SELECT seq + 1, next - 1 FROM (SELECT seq, lead(seq) OVER (ORDER BY seq) AS next FROM records"
            " WHERE log_id = ? AND seq BETWEEN ? AND ?) WHERE next > seq + 1"
        )
        with self._opened() as db:
            return [
                f"{log_id}-{start}" + f" to {end}" * (end > start)
                for log_id, last in {record.log_id: record.seq for record in records}.items()
                for start, end in db.execute(query, (log_id, first[log_id], last))
            ]

    def labels(self, most: int) -> dict[str, list[str]]:
        """The latest parts, lots, operators, runs and gauges, for a user to choose from."""
        shown = {
            "part": "coalesce(nullif(json_extract(fields, '$.part'), ''), json_extract(fields, '$.thread'))",
            "lot": "json_extract(fields, '$.lot')",
            "operator": "json_extract(fields, '$.operator')",
            "run": "log_id || '-' || run",
            "log_id": "log_id",
        }
        latest = "SELECT max(id) FROM setups GROUP BY {} ORDER BY 1 DESC LIMIT ?"
        query = f"SELECT {{}} FROM setups WHERE id IN ({latest})"
        with self._opened() as db:
            found = {
                name: db.execute(query.format(text, name), (most,)).fetchall() for name, text in shown.items()
            }
        return {name: [label for (label,) in reversed(rows) if label] for name, rows in found.items()}

    def stamp(self, name: str) -> str | None:
        """Of a file beside the archive, as it was when its records were last taken in."""
        with self._opened() as db:
            row = db.execute("SELECT stamp FROM taken_in WHERE name = ?", (name,)).fetchone()
        return row[0] if row else None

    def set_stamp(self, name: str, stamp: str) -> None:
        with self._opened(to_write=True) as db:
            db.execute("INSERT OR REPLACE INTO taken_in VALUES (?, ?)", (name, stamp))
