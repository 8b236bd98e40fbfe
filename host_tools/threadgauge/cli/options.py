"""Options that several commands share."""

import argparse
import glob
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from threadgauge.errors import Refusal

if TYPE_CHECKING:
    from threadgauge.shop import OwnSeries
    from threadgauge.spreadsheets import Finding, Listing
    from threadgauge.workflows.send import Request

T = TypeVar("T")

TABULAR = "CSV, xlsx or ods"
_EXCEL_LOCK = "~$"  # Excel keeps a small file with this prefix beside each workbook that it has open.
_MAX_NAMED = 5


def warn(message: object) -> None:
    print(f"threadgauge: {message}", file=sys.stderr, flush=True)


def quoted(word: object) -> str:
    """As it must be typed, in a way that suits the Windows prompt and a Unix shell alike."""
    return f'"{word}"' if re.search(r"[\s&()#;']", str(word)) else str(word)


def files(name: str) -> list[Path]:
    """The files that a name with * or ? stands for. On Windows no shell does this for a program."""
    if Path(name).exists() or not re.search("[*?]", name):
        return [Path(name)]
    found = sorted(map(Path, glob.glob(name.replace("[", "[[]"))))
    found = [path for path in found if not path.name.startswith(_EXCEL_LOCK)]
    if not found:
        raise Refusal(f"no file matches {name}: check the name and the folder")
    return found


def one_file(name: str) -> Path:
    """An argument's type, which may have wildcards if they fit one file."""
    try:
        first, *others = files(name)
    except Refusal as refusal:
        raise argparse.ArgumentTypeError(refusal) from None
    if others:
        names = ", ".join(map(str, [first, *others][:_MAX_NAMED]))
        raise argparse.ArgumentTypeError(f"{name} matches {len(others) + 1} files ({names}): name one")
    return first


def all_files(names: Iterable[object]) -> list[Path]:
    """Without Excel's lock files, which a shell's own wildcards take in."""
    paths = list(dict.fromkeys(path for name in names for path in files(str(name))))
    return [path for path in paths if not path.name.startswith(_EXCEL_LOCK)] or paths


def add_port(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", help="such as COM5; needed only if the gauge is not found by itself")


def add_dates(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--dates",
        type=str.lower,
        choices=("dmy", "mdy"),
        help="whether a re-saved export has the day or the month first, where the file does not show it",
    )


def add_wire_set(parser: argparse.ArgumentParser, purpose: str = "") -> None:
    parser.add_argument(
        "--wires", type=one_file, metavar="FILE", help=f"{purpose}a wire set: {TABULAR}, or 'common'"
    )


def add_shop_files(parser: argparse.ArgumentParser, purpose: str = "") -> None:
    parser.add_argument("--jobs", type=one_file, metavar="FILE", help=f"{purpose}a job list: {TABULAR}")
    add_wire_set(parser, purpose)
    add_series(parser, purpose)


def add_series(parser: argparse.ArgumentParser, purpose: str = "") -> None:
    """The files arrive as `args.own_series`."""
    parser.add_argument(
        "--series",
        dest="own_series",
        type=one_file,
        action="append",
        default=[],
        metavar="FILE",
        help=f"{purpose}a series of your own: {TABULAR}; may be repeated",
    )


def own_series(args: argparse.Namespace) -> "list[OwnSeries]":
    """Those that --series names, once all that is ignored in their files has been printed."""
    paths = getattr(args, "own_series", None)
    if not paths:
        return []
    from threadgauge import shop  # Only this option should pay for importing it.

    edition = getattr(args, "edition", None)
    for path in paths:
        reviewed(shop.read_series_file(path, edition=edition))
    return shop.read_series(paths, edition=edition)


def request(args: argparse.Namespace) -> "Request":
    """The shop's files. A program written for the first release passes arguments without the later ones."""
    from threadgauge.workflows.send import Request

    later = {name: value for name, value in vars(args).items() if name in ("own_series", "edition", "force")}
    return Request(getattr(args, "tables", ()), jobs=args.jobs, wires=args.wires, **later)


def add_edition(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--edition", metavar="YEAR", help="Unified: 1989 or 2003; UNJ: 1999 or 1996")


def add_table_sources(parser: argparse.ArgumentParser) -> None:
    """A command that builds tables first says what it ignores in the shop's files."""
    add_shop_files(parser)
    add_edition(parser)
    parser.set_defaults(prepare=_review_shop_files)


def _review_shop_files(args: argparse.Namespace) -> None:
    own = own_series(args)
    if args.jobs or args.wires:
        from threadgauge import shop  # Only these options should pay for importing it.

        wires = reviewed(shop.read_wire_set(args.wires)) if args.wires else None
        if args.jobs:
            reviewed(shop.read_job_list(args.jobs, edition=args.edition, wires=wires, own=own))


def reviewed(listing: "Listing[T]") -> list[T]:
    """Prints a file's warnings, and gives its items or refuses it."""
    warn_of(listing.path, listing.of_severity("warning"))
    return listing.checked()


def warn_of(path: Path, findings: "Iterable[Finding]") -> None:
    from threadgauge.spreadsheets import describe

    for line in describe(findings):
        warn(f"{path}: {line}")


def add_table_names(parser: argparse.ArgumentParser, flag: str, known: tuple[str, ...], about: str) -> None:
    """Takes `--tables metric unj` and `--tables metric,unj` alike."""

    class Names(argparse.Action):
        def __call__(self, _: object, args: argparse.Namespace, words: object, __: object = None) -> None:
            assert isinstance(words, list)
            for name in " ".join(words).lower().replace(",", " ").split() or [""]:
                if name not in known:
                    raise Refusal(f"{flag} takes {', '.join(known)}; there is no {name!r}")
                setattr(args, self.dest, list(dict.fromkeys([*getattr(args, self.dest), name])))

    parser.add_argument(
        flag, nargs="+", action=Names, default=[], metavar="NAME", help=f"{', '.join(known)}: {about}"
    )
