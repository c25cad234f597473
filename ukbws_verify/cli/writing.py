"""Output files, written whole or not at all."""

import os
import shutil
from pathlib import Path

from ..errors import InvalidProblem


def require_writable(path: str) -> None:
    """Find a bad path before a long search, not after it."""
    target = Path(os.path.realpath(path))
    if target.is_dir() or not target.parent.is_dir():
        reason = "it is a folder" if target.is_dir() else "there is no such folder"
        raise InvalidProblem(f"cannot write {path}: {reason}")


def write_whole(path: str, data: bytes) -> None:
    """Write beside the target and then rename, so that a failure leaves the old file as it was."""
    target = Path(os.path.realpath(path))
    partial = target.with_name(f".ukbws-{os.urandom(6).hex()}.part")
    try:
        if Path(path).exists() and not Path(path).is_file():  # a pipe or a device is not replaced
            Path(path).write_bytes(data)
            return
        try:
            with open(partial, "xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, partial)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InvalidProblem(f"cannot write {path}: {error.strerror}") from None
