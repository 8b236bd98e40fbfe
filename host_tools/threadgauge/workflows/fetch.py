"""Brings records from a gauge into an archive and exports, for the command line and the window alike."""

import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

from threadgauge import messages
from threadgauge.device import logs, manifest
from threadgauge.device.logs import LogLink
from threadgauge.errors import Failure, Refusal
from threadgauge.measurements import gauge_log, remeasure
from threadgauge.measurements.exports import Export, dfq
from threadgauge.measurements.gauge_log import GaugeLog
from threadgauge.measurements.model import Key, Record
from threadgauge.messages import joined
from threadgauge.saving import locked, save
from threadgauge.workflows.folder import ShopFolder

Say = Callable[[str], None]  # takes one message for the user

_MAX_LISTED = 20
_GARBLED = "a record was garbled on its way: it is on the gauge, so run "


def warnings_of(records: Sequence[Record] = (), damage: Sequence[object] = ()) -> Iterator[str]:
    """Of the lines of a log that cannot be read, of altered records, and of parts to measure again."""
    if damage:
        listed = [*map(str, damage[:_MAX_LISTED]), *["..."] * (len(damage) > _MAX_LISTED)]
        yield "\n  ".join([f"lines of the log that cannot be read, and are left out: {len(damage)}", *listed])
    if altered := [record for record in records if record.altered]:
        first = altered[0]
        why = first.audit.limits or first.audit.figures
        yield f"records that were altered after their export: {len(altered)} (in {first.name}, {why})"
    yield from remeasure.warnings(records)


def check_clearable(exports: Sequence[Export]) -> None:
    """Raises unless these files could be trusted with the only copy of the records."""
    if not any(export.is_complete for export in exports):
        raise Refusal("DFQ does not keep all that a record says: to clear, add --out with an .xlsx or .csv")
    for export in exports:
        if export.lock and export.is_complete:
            raise Failure(
                f"{export.path} is open in a spreadsheet, which could save over the new records:"
                f" close it before you clear the log, or if it is closed, delete {export.lock.name}"
            )


def collect(
    link: LogLink,
    exports: Sequence[Export],
    *,
    clear: bool = False,
    say: Say,
    warn: Say | None = None,
    may_wait: bool = False,
    folder: ShopFolder | None = None,
) -> GaugeLog:
    """Adds the gauge's records to the folder and each export, and leaves it running. Returns its log.

    Without `warn`, warnings go to `say`. With `may_wait`, an export that cannot be written stays unsaved.
    """
    if clear and not folder:
        check_clearable(exports)
    files = logs.fetch(link)
    log = gauge_log.parse(files)
    if not clear:
        link.restart()  # The operator need not wait while the files are written.
    with ExitStack() as locks:
        for path in sorted(export.path.resolve() for export in exports if clear):
            locks.enter_context(locked(path))
        store(log, exports, "the gauge", say=say, warn=warn, may_wait=may_wait and not clear, folder=folder)
        if clear:
            _clear(link, files, log, folder or exports, say)
            link.restart()
    return log


def store(
    log: GaugeLog,
    exports: Sequence[Export],
    source: str,
    *,
    say: Say,
    warn: Say | None = None,
    may_wait: bool = False,
    folder: ShopFolder | None = None,
) -> None:
    """Adds records that have been read already, from a gauge or a file."""
    warn = warn or say
    for line in (*log.warnings, *warnings_of(log.records, log.damage)):
        warn(line)
    say(f"Records from {source}: {len(log.records)}.")
    if folder:
        folder.take_in(warn)
        new = folder.add(log, warn, as_logged=bool(log.log_id)).new
        say(f"{folder.archive.path}: {new} new, {folder.archive.count()} in all.")
        folder.keep_copy(say, warn)
    for export in exports:
        before = len(export.records)
        export.add(log.records, log.withdrawals)
        try:
            _save(export, say)
        except Failure:
            if may_wait:
                continue
            raise
        if (total := len(export.records)) and export.is_complete:
            say(f"{export.path}: {total - before} new, {total} in all.")
        elif total:
            say(f"{export.path}: {len(dfq.record_names(export.path.read_bytes()))} values.")


def _save(export: Export, say: Say) -> None:
    if earlier := export.save():
        why = "had been changed in another program" if export.is_complete else "held other records"
        say(f"{export.path} {why}, so a copy is kept as it was in {earlier.name}.")
        for column, count in Counter(export.put_back).items():
            say(f"  {column}: put back as the gauge has it, in {count} of the records.")


def _clear(
    link: LogLink, files: Mapping[str, bytes], log: GaugeLog, kept: ShopFolder | Sequence[Export], say: Say
) -> None:
    stores: Sequence[ShopFolder | Export]
    stores = [kept] if isinstance(kept, ShopFolder) else [export for export in kept if export.is_complete]
    for each in stores if log.records else ():
        each.verify(log.records)
    beside = kept.path if isinstance(kept, ShopFolder) else stores[0].path.parent
    for name in sorted({damage.file for damage in log.damage}):
        copy = beside / f"damaged-{manifest.digest(files[name])[:8]}-{name}"
        save(copy, files[name])
        if copy.read_bytes() != files[name]:
            raise Failure(f"{copy} was not written rightly, so nothing was cleared: choose another folder")
        say(f"The log file with damaged lines is kept whole as {copy}.")
    logs.clear(link, log, files)
    say("The copy is verified, and the gauge's log is cleared." if log.records else "The log is clear.")


def follow(
    link: LogLink,
    exports: Sequence[Export],
    *,
    say: Say,
    warn: Say,
    on_news: Callable[[GaugeLog], object],
    stop: Callable[[], bool] = lambda: False,
    how_to_add: Callable[[Path, Path], str] | None = None,
    folder: ShopFolder | None = None,
) -> None:
    """Saves each new record until `stop` says so. However it ends, no record that came is lost.

    Records that an export cannot take go to a file beside it, and `how_to_add` words the way from there.
    """
    due_s = 0.0
    complaints: dict[Path, str] = {}
    try:
        for line in link.listen():
            live = gauge_log.parse_live(line)
            excused = _excused(exports, live.withdrawals)
            for export in exports:
                export.add(live.records, live.withdrawals)
            if live.records or live.withdrawals:
                if folder:
                    folder.add(live, warn)
                on_news(live)
            for warning in (*remeasure.warnings(live.records), *excused):
                warn(warning)
            if live.damage:
                warn(joined(_GARBLED, messages.FETCH, " later"))
            if stop():
                break
            if not line and (began_s := time.monotonic()) >= due_s:
                for export in exports:
                    _try_to_save(export, complaints, say, warn)
                due_s = began_s + 10 * (time.monotonic() - began_s)  # A long file is saved less often.
    finally:
        if folder:
            folder.keep_copy(say, warn)
        for export in exports:
            try:
                _save(export, say)
            except (Failure, Refusal) as error:
                aside = export.save_aside()
                later = ""
                if how_to_add and export.is_complete:
                    later = f": add them later with {how_to_add(aside, export.path)}"
                warn(joined(error, f". The records are in {aside} instead{later}"))


def _excused(exports: Sequence[Export], withdrawals: Sequence[Key]) -> list[str]:
    """Takes back the call to measure a part again, for records that are about to be withdrawn."""
    known = filter(None, (export.records.get(key) for export in exports for key in withdrawals))
    names = dict.fromkeys(record.name for record in remeasure.due(known))
    return [f"record {name} is now withdrawn, so it need not be measured again" for name in names]


def _try_to_save(export: Export, complaints: dict[Path, str], say: Say, warn: Say) -> None:
    """A file that is open in Excel cannot be written, and may be met half saved. Each cause is told once."""
    try:
        _save(export, say)
    except (Failure, Refusal) as error:
        if complaints.get(export.path) != str(error):
            warn(joined(error, ". Still following, and trying again"))
        complaints[export.path] = str(error)
    else:
        if complaints.pop(export.path, None):
            say(f"{export.path} is up to date again.")
