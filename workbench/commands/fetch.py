"""The `fetch` command gets records from a catalog by SRU."""

import getpass
import os
import sys
from argparse import Namespace
from contextlib import closing

from workbench.errors import WorkbenchError
from workbench.review.project.schema import is_project
from workbench.sru.address import parse_address
from workbench.sru.client import Client
from workbench.sru.fetching import fetch_to_file
from workbench.sru.servers import DEFAULT_PAGE_SIZE
from workbench.terminal import Terminal, print_counts

PASSWORD_VARIABLE = "MARC_WORKBENCH_SRU_PASSWORD"


def fetch(args: Namespace) -> int:
    if is_project(args.output):
        raise WorkbenchError(f"{args.output} is a project, and those are never overwritten. Choose another name.")
    address = parse_address(args.url)
    user = args.user or address.user
    password = address.password or (user and _password_of(user))
    client = Client(args.url, user, password, args.page_size or DEFAULT_PAGE_SIZE)
    with closing(Terminal()) as terminal:
        count = fetch_to_file(client, args.query, args.output, terminal.progress, terminal.warn)
    print_counts([("Records fetched", count)])
    return 0


def _password_of(user: str) -> str:
    """Return the password from the environment, or ask for it. A flag would leave it in the shell's history."""
    if PASSWORD_VARIABLE in os.environ:
        return os.environ[PASSWORD_VARIABLE]
    if not (sys.stdin and sys.stdin.isatty()):
        raise WorkbenchError(f"The password of {user} cannot be asked for here. Put it in {PASSWORD_VARIABLE}.")
    return getpass.getpass(f"Password of {user}: ")
