"""A real Zebra server on loopback, which stands for a library's catalog. `tests/conftest.py` has the fixture."""

import shutil
import socket
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest
from pymarc import record_to_xml

from tests.support import make_record

EVERYTHING = "cql.allRecords=1"


def free_port():
    """A port on loopback that nothing listens on. The test is skipped where there is no loopback."""
    try:
        with socket.create_server(("127.0.0.1", 0)) as listener:
            socket.create_connection(listener.getsockname(), timeout=10).close()
            return listener.getsockname()[1]
    except OSError as error:
        pytest.skip(f"needs a loopback interface ({error})")


class Zebra:
    """It knows each record by its 001, and answers 404 until some are loaded. cql.properties lists its indexes."""

    def __init__(self, folder):
        if not (shutil.which("zebrasrv") and shutil.which("zebraidx")):
            pytest.skip("needs Zebra: Debian's idzebra-2.0-utils, idzebra-2.0-common and libidzebra-2.0-mod-dom")
        self._folder = shutil.copytree(Path(__file__).with_name("zebra_config"), folder)
        self._port = free_port()
        self.url = f"http://127.0.0.1:{self._port}/Default"

    def __enter__(self):
        self._run_indexer("init")
        command = ["zebrasrv", "-f", "server.xml", "-l", "server.log", f"tcp:127.0.0.1:{self._port}"]
        self._process = subprocess.Popen(command, cwd=self._folder)
        deadline = time.monotonic() + 60
        while self._process.poll() is None and time.monotonic() < deadline:
            with suppress(OSError), socket.create_connection(("127.0.0.1", self._port), timeout=1):
                return self
            time.sleep(0.02)
        self.__exit__()
        raise AssertionError(f"Zebra did not start:\n{(self._folder / 'server.log').read_text(encoding='utf-8')}")

    def __exit__(self, *_):
        self._process.terminate()
        self._process.wait()

    def load(self, *records):
        """Add pymarc records. Each replaces any that has its 001, as a load into a catalog does."""
        self._index("update", records)

    def delete(self, *control_numbers):
        self._index("delete", [make_record(f"001 {number}") for number in control_numbers])

    def _index(self, action, records):
        elements = b"".join(record_to_xml(record, namespace=True) for record in records)
        (self._folder / "records.xml").write_bytes(b"<collection>%b</collection>" % elements)
        self._run_indexer(action, "records.xml")

    def _run_indexer(self, *arguments):
        result = subprocess.run(["zebraidx", "-c", "zebra.cfg", *arguments], cwd=self._folder, capture_output=True)
        assert result.returncode == 0 and b"[warn]" not in result.stderr, result.stderr.decode(errors="replace")
