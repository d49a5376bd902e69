"""Whether a file is on a network share, where SQLite's write-ahead log does not work."""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

# As Linux and macOS name them. FUSE is how both mount remote and cloud folders; a local disk under it is `fuseblk`.
_REMOTE = re.compile(r"nfs|cifs|smb|afp|afs|webdav|davfs|9p|ceph|gluster|lustre|vboxsf|virtiofs|drvfs|.*fuse(?!blk)")
_MOUNT = re.compile(r"^.+? on (.+) \((\w+)", re.MULTILINE)  # a line of macOS's `mount`


def is_on_share(path: Path) -> bool:
    real = os.path.realpath(path)
    if sys.platform == "win32":
        import ctypes

        remote_drive = 4
        return bool(ctypes.windll.kernel32.GetDriveTypeW(Path(real).anchor) == remote_drive)
    try:
        kinds = dict(_mounts())
    except (OSError, subprocess.SubprocessError):
        return False
    place = PurePosixPath(real)
    kind = next((kinds[str(folder)] for folder in (place, *place.parents) if str(folder) in kinds), "")
    return _REMOTE.match(kind) is not None


def _mounts() -> Iterator[tuple[str, str]]:
    """Each mount point with its kind of file system."""
    if sys.platform == "linux":
        for line in Path("/proc/self/mounts").read_bytes().splitlines():
            _, folder, kind, *_ = line.split()
            yield os.fsdecode(re.sub(rb"\\([0-7]{3})", lambda code: bytes([int(code[1], 8)]), folder)), kind.decode()
    else:
        yield from _MOUNT.findall(os.fsdecode(subprocess.check_output(["/sbin/mount"], timeout=5)))
