"""Writing a file so that a failure leaves the old one whole."""

import errno
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from .._errors import wrong_kind

PathLike = str | os.PathLike[str]

_IS_WINDOWS = os.name == "nt"
_MAX_LINKS = 40
"""Linux follows no more symbolic links than this in one path."""
_CANNOT_SYNC = (errno.EACCES, errno.EPERM, errno.EINVAL, errno.EBADF, errno.ENOTSUP)
"""What systems answer when a folder may not be opened, or is of a kind that cannot be synced."""


def path_text(name: str, path: object) -> str:
    if not isinstance(path, (str, os.PathLike)):
        raise wrong_kind(name, "a str or a Path", path)
    return os.path.expanduser(os.fsdecode(path))


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is complete and on the disk.

    A pipe, a device or an open descriptor cannot be replaced, so it is written to directly.
    """
    given = path_text("path", path)
    try:
        stream = _stream(given)
        with io.BufferedWriter(stream) if stream else _draft(os.path.realpath(given)) as file:
            yield file
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, given) from None


class _Stream(io.FileIO):
    """Admits to no position, or zipfile would go back to mend its headers, and `>>` append them."""

    def seekable(self) -> bool:
        return False

    def tell(self) -> int:
        raise io.UnsupportedOperation("a stream has no position")


def _stream(path: str) -> _Stream | None:
    """The stream that `path` names, or None for an ordinary file."""
    # /dev/stdout leads through /proc/PID/fd/1 to a file that the shell has opened. So the links
    # are followed one at a time, to see whether a descriptor lies on the way.
    link = path
    for _ in range(_MAX_LINKS):
        folder, name = os.path.realpath(os.path.dirname(link)), os.path.basename(link)
        table = re.fullmatch(r"/dev/fd|(?P<process>/proc/\d+)(/task/\d+)?/fd", folder)
        if table and name.isdecimal() and os.path.lexists(link):
            if table["process"] not in (None, os.path.realpath("/proc/self")):
                return _Stream(path, "a")
            # What was printed before must come before. Either stream may be None or closed.
            for printed in sys.stdout, sys.stderr:
                with suppress(AttributeError, OSError, ValueError):
                    printed.flush()
            return _Stream(int(name), "w", closefd=False)
        if not os.path.islink(link):
            break
        link = os.path.join(folder, os.readlink(link))
    # A folder is refused here, by open.
    return _Stream(path, "w") if os.path.exists(path) and not os.path.isfile(path) else None


def ensure_writable(folder: str) -> None:
    """Tries it, because permissions tell nothing of a full disk or of a server's own rules."""
    draft = _draft_in(folder)
    try:
        with open(draft, "xb") as file:
            file.write(b"\0")
    finally:
        with suppress(OSError):
            os.remove(draft)


def _draft_in(folder: str) -> str:
    return os.path.join(folder, f".egyptfrac-{os.urandom(8).hex()}.tmp")


def _create(draft: str) -> BinaryIO:
    try:
        return open(draft, "xb")
    except PermissionError as error:
        # The file itself may be writable, and the refusal would then be a riddle.
        raise PermissionError(error.errno, f"{error.strerror} in the file's folder") from None


@contextmanager
def _draft(target: str) -> Iterator[BinaryIO]:
    # A rename needs no right to the file that it replaces, so that right is tried first.
    with suppress(FileNotFoundError), _unless_held(target):
        os.close(os.open(target, os.O_WRONLY))
    folder = os.path.dirname(target)
    draft = _draft_in(folder)
    try:
        with _create(draft) as file:
            with suppress(OSError):
                os.chmod(draft, os.stat(target).st_mode)
            yield file
            file.flush()
            os.fsync(file.fileno())
        with _unless_held(target):
            os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.remove(draft)
    _sync(folder)


@contextmanager
def _unless_held(target: str) -> Iterator[None]:
    """Windows refuses to replace a file that is open, and says only that access is denied."""
    try:
        yield
    except PermissionError:
        if not (_IS_WINDOWS and os.access(target, os.W_OK)):
            raise
        raise PermissionError(
            errno.EACCES,
            "The file seems to be open, here or in another program, so it is left as it was. "
            "Close it, or choose another name",
        ) from None


def _sync(folder: str) -> None:
    """A rename survives a power cut only once its folder is on the disk."""
    try:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError as error:
        if error.errno not in _CANNOT_SYNC:
            raise
