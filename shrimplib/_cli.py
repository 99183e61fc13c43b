"""The ``shrimplib`` command."""

import argparse
import io
import sys
from collections.abc import Sequence

from shrimplib import InputError, __version__, reproduce
from shrimplib.studies._reproduce import STUDIES


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="shrimplib", description="Assess shrimp stocks with little data."
    )
    parser.add_argument("--version", action="version", version=f"shrimplib {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    summary = "recompute the published numbers and print them beside ours"
    ledger = commands.add_parser("reproduce", help=summary, description=summary)
    ledger.add_argument("study", nargs="?", help=f"{', '.join(STUDIES)} (default: all)")
    ledger.add_argument("--csv", action="store_true", help="print the ledger as CSV, not rounded")
    options = parser.parse_args(arguments)

    try:
        result = reproduce(options.study)
    except InputError as error:
        ledger.error(str(error))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # Windows would use its code page for a pipe
    if options.csv:
        print(result.to_frame().to_csv(index=False, lineterminator="\n"), end="")
    else:
        print(result)
    return 0
