"""Output files, written whole or not at all. `pathlib` would cost every command its import."""

import os
import shutil
from contextlib import suppress

from ..errors import InvalidProblem


def require_writable(path: str) -> None:
    """Find a bad path before a long search, not after it."""
    target = os.path.realpath(path)
    if os.path.isdir(target):
        raise InvalidProblem(f"cannot write {path}: it is a folder")
    if not os.path.isdir(os.path.dirname(target)):
        raise InvalidProblem(f"cannot write {path}: there is no such folder")


def write_whole(path: str, data: bytes) -> None:
    """Write beside the target and then rename, so that a failure leaves the old file as it was."""
    target = os.path.realpath(path)
    partial = os.path.join(os.path.dirname(target), f".ukbws-{os.urandom(6).hex()}.part")
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device is not replaced
            with open(path, "wb") as file:
                file.write(data)
            return
        try:
            with open(partial, "xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if os.path.exists(target):
                shutil.copymode(target, partial)
            os.replace(partial, target)
        finally:
            with suppress(FileNotFoundError):
                os.remove(partial)
    except OSError as error:
        raise InvalidProblem(f"cannot write {path}: {error.strerror}") from None
