"""This module reads the command line of `marc-workbench` and `python -m workbench`."""

import argparse
import glob
import io
import multiprocessing
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from workbench.errors import WorkbenchError
from workbench.folders import log_file
from workbench.log import LogSetup, log, logging_to
from workbench.options import ALL_JOBS, USER_OPTIONS, agency_problem, date_problem
from workbench.terminal import print_line
from workbench.version import VERSION

NOTHING_DONE = 2  # the exit code
_EXIT_CODES = "Exit 0: every record was written. 1: some are in OUT.rejects instead. 2: nothing was done."
_DEBUG = "--debug"  # every command takes it, and it is read before the other arguments are parsed
_DEBUG_HELP = "log more, and show the log on standard error"


def main(arguments: Sequence[str] | None = None) -> int:
    if getattr(sys, "frozen", False):
        multiprocessing.freeze_support()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows code page has no Chinese
    given = list(sys.argv[1:] if arguments is None else arguments)
    with logging_to(LogSetup(log_file(), debug=_DEBUG in given)):
        try:
            return _run([argument for argument in given if argument != _DEBUG])
        except (Exception, KeyboardInterrupt) as error:
            log.error("The command stopped", exc_info=error)
            print_line(f"marc-workbench: {_explain(error)}", sys.stderr)
            return NOTHING_DONE


def _explain(error: BaseException) -> str:
    """Return a sentence that explains an exception, since a cataloger is never shown a traceback."""
    if isinstance(error, WorkbenchError):
        return str(error)
    if isinstance(error, KeyboardInterrupt):
        return "Stopped. No unfinished file was left behind."
    if isinstance(error, OSError):
        return f"{error.filename or 'The system'}: {error.strerror or error}."
    if isinstance(error, MemoryError):
        return "There is not enough memory. Try fewer processes (--jobs)."
    return f"An unexpected fault stopped the work ({type(error).__name__}: {error}). The details are in {log_file()}."


def _run(arguments: list[str]) -> int:
    # Each command imports only what it needs: Qt alone takes longer to load than a small file to convert.
    if arguments[:1] in (["convert"], ["project"], ["fetch"]):
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # like Ctrl+C, it then leaves no unfinished file
    if arguments[:1] == ["convert"]:
        return _convert(_convert_parser().parse_intermixed_args(arguments[1:]))
    if arguments[:1] == ["project"]:
        from workbench.commands.project import merge_project, refresh_project, split_project, undo_refresh

        args = _project_parser().parse_args(arguments[1:])
        if args.action == "export":
            from workbench.commands.export import export

            return export(args)
        if args.action == "undo-refresh":
            return undo_refresh(args.project)
        if args.action == "refresh":
            return refresh_project(args.project, _expand_wildcards(args.inputs), args.system, args.jobs)
        if args.action == "split":
            return split_project(args.project, args.parts, args.output, args.open_only)
        return merge_project(args.project, _expand_wildcards(args.parts))
    if arguments[:1] == ["fetch"]:
        from workbench.commands.fetch import fetch

        return fetch(_fetch_parser().parse_args(arguments[1:]))
    if arguments[:1] == ["vocabulary"]:
        from workbench.commands.vocabulary import import_vocabularies

        return import_vocabularies(_expand_wildcards(_vocabulary_parser().parse_args(arguments[1:]).files))
    args = _window_parser().parse_args(arguments)
    from workbench.ui.display import require_display

    require_display()
    from workbench.ui.application import run_window

    return run_window(_expand_wildcards(args.files), args.demo, args.screenshot)


def _convert(args: argparse.Namespace) -> int:
    """Start the worker processes first, so that they load the program while this process does."""
    from workbench.review.run.pool import Pool, process_count, tune_for_batches

    tune_for_batches()
    args.inputs, args.authorities = _expand_wildcards(args.inputs), _expand_wildcards(args.authorities or ())
    args.reference = _expand_wildcards(args.reference or ())
    with closing(Pool(process_count(args.inputs, args.jobs), includes_caller=True)) as pool:
        pool.preload("workbench.review.export.chunk_export")
        from workbench.commands.convert import convert

        return convert(args, pool)


def _expand_wildcards(names: Sequence[Path]) -> list[Path]:
    """Expand * and ?, which Windows shells pass on as they are. Brackets are common in names, so they stay plain."""
    paths = []
    for name in names:
        if os.path.lexists(name) or not {"*", "?"} & set(str(name).removeprefix(name.drive)):
            paths.append(name)
        elif matches := sorted(filter(os.path.isfile, glob.glob(str(name).replace("[", "[[]"))), key=_name_order):
            paths += map(Path, matches)
        else:
            raise WorkbenchError(f"No file matches {name}.")
    return paths


def _name_order(name: str) -> tuple[str, str]:
    """Sort names alike on every system, since the order of the input files is the order of the output."""
    return name.casefold(), name


def _window_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="marc-workbench",
        description="Open the window on files of MARC records, or on a saved project.",
        epilog="Without the window: `marc-workbench convert`, `fetch`, `project` and `vocabulary`, each with --help.",
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE")
    parser.add_argument("--demo", action="store_true", help="open the sample batch")
    parser.add_argument(
        "--screenshot", type=Path, metavar="PNG", help="save a picture of the window once loaded, and quit"
    )
    parser.add_argument(_DEBUG, action="store_true", help=_DEBUG_HELP)
    parser.add_argument("--version", action="version", version=f"MARC Workbench {VERSION}")
    return parser


def _convert_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="marc-workbench convert",
        description="Convert Wade-Giles to pinyin, derive music facets and check CJK parallel fields.",
        epilog=_EXIT_CODES,
    )
    add = parser.add_argument
    add("inputs", nargs="+", type=Path, metavar="IN", help="ISO 2709, MARCXML, .mrk, MARC-in-JSON or Aleph sequential")
    add("--only", action="append", choices=list(map(str, ALL_JOBS)), help="repeatable; default: all")
    for option in USER_OPTIONS:
        # An option that is left out is None, so that a project's own value holds.
        flag = "--" + option.name.replace("_", "-")
        if isinstance(option.default, bool):
            add(flag, action="store_true", default=None, help=option.help)
        else:
            add(flag, choices=option.choices or None, metavar=None if option.choices else "NAME", help=option.help)
    add("--authorities", action="append", type=Path, metavar="FILE", help="MARC authority records; repeatable")
    add("--reference", action="append", type=Path, metavar="FILE", help="records already in pinyin; repeatable")
    add("--project", type=Path, metavar="FILE", help="apply that project's decisions; create it if absent")
    _add_export_flags(parser)
    add(_DEBUG, action="store_true", help=_DEBUG_HELP)
    return parser


def _add_export_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say what is written, which `convert` and `project export` share."""
    add = parser.add_argument
    add("-o", "--output", required=True, type=Path, metavar="OUT")
    add(
        "--to",
        choices=["marc", "marc8", "xml", "json", "mrk"],
        help="default: by OUT's extension; .mrc keeps each record's own encoding",
    )
    add("--agency", type=_agency, default="", metavar="CODE", help="for 987 $b")
    add("--date", type=_date, metavar="YYYYMMDD", help="for 987 $c; default: today")
    add("--list-fields", action="store_true", help="also list the fields under review in 987 $f, as 245r 260r")
    add(
        "--update-005-040",
        action="store_true",
        help="in changed records, update 005 and add the agency to 040 $d; this defeats Alma's check for stale records",
    )
    add("--changed-only", action="store_true", help="write only the records that need loading into the catalog")
    add("--originals", type=Path, metavar="FILE", help="also write OUT's records as they came, to take a load back")
    add(
        "--system",
        default="",
        metavar="NAME",
        help="check OUT for a load into Alma, Koha, FOLIO, Sierra, Voyager, Evergreen or OCLC; default: by the 001",
    )
    add("--report", action="append", default=[], type=Path, metavar="FILE", help=".json, .csv or .html; repeatable")
    add("--source-headings", type=Path, metavar="FILE", help="each distinct music heading and what it gave, as CSV")
    add("--audit", type=Path, metavar="FILE", help="who decided what in the project, as CSV")
    add("--not-chosen", type=Path, metavar="FILE", help="send records that no job selected there instead of to OUT")
    add("--selected", type=Path, metavar="FILE", help="also copy the records selected for pinyin conversion there")
    add("--flagged", type=Path, metavar="FILE", help="also copy the records marked 987 r there")
    add("--conser", type=Path, metavar="FILE", help="also copy the converted CONSER serials there")
    add("--jobs", type=_positive_number, metavar="N", help="processes for a large batch; default: one a core, up to 8")


def _project_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="marc-workbench project", description="Export a project, refresh it, or share it."
    )
    actions = parser.add_subparsers(dest="action", required=True)
    exporting = actions.add_parser("export", help="write a project's records with its decisions", epilog=_EXIT_CODES)
    exporting.add_argument("project", type=Path, metavar="PROJECT")
    _add_export_flags(exporting)
    exporting.add_argument("--provenance", action="store_true", help="give each field that the rules add an 883")
    refreshing = actions.add_parser("refresh", help="take a fresh export of the catalog as a project's source")
    add = refreshing.add_argument
    add("project", type=Path, metavar="PROJECT")
    add("inputs", nargs="+", type=Path, metavar="FILE")
    add("--system", metavar="NAME", help="whose match field tells the records apart; default: as last time, or the 001")
    add("--jobs", type=_positive_number, metavar="N", help="processes for a large batch; default: one a core, up to 8")
    add = actions.add_parser("undo-refresh", help="undo the refresh that was a project's last step").add_argument
    add("project", type=Path, metavar="PROJECT")
    add = actions.add_parser("split", help="write a project's records as parts, one for each reviewer").add_argument
    add("project", type=Path, metavar="PROJECT")
    add("--parts", required=True, type=_positive_number, metavar="N")
    add("-o", "--output", required=True, type=Path, metavar="FOLDER")
    add("--open-only", action="store_true", help="only the records that have an open item")
    add = actions.add_parser("merge", help="bring the decisions in the parts back into the project").add_argument
    add("project", type=Path, metavar="PROJECT")
    add("parts", nargs="+", type=Path, metavar="PART")
    return parser


def _fetch_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="marc-workbench fetch",
        description="Get records from a catalog by SRU. Nothing is written to the server.",
        epilog="Exit 0: the file has every record that matches. 2: no file was written.",
    )
    add = parser.add_argument
    add("url", metavar="URL", help="the server's SRU address")
    add("--query", required=True, metavar="CQL", help="for example: dc.language=chi")
    add("-o", "--output", required=True, type=Path, metavar="FILE", help=".mrc, .xml, .json or .mrk")
    add("--page-size", type=_positive_number, metavar="N", help="records to ask for at a time; default: 100")
    add("--user", metavar="NAME", help="log in; the password is asked for, or read from MARC_WORKBENCH_SRU_PASSWORD")
    add(_DEBUG, action="store_true", help=_DEBUG_HELP)
    return parser


def _vocabulary_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="marc-workbench vocabulary")
    importing = parser.add_subparsers(dest="action", required=True).add_parser(
        "import", help="import LCMPT, LCGFT, LCDGT or place names, from MARC authority or id.loc.gov bulk files"
    )
    importing.add_argument("files", nargs="+", type=Path, metavar="FILE")
    return parser


def _date(text: str) -> str:
    if problem := date_problem(text):
        raise argparse.ArgumentTypeError(problem)
    return text


def _agency(text: str) -> str:
    if problem := agency_problem(text):
        raise argparse.ArgumentTypeError(problem)
    return text.strip()


def _positive_number(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number from 1 up")
    return int(text)
