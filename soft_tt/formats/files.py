"""Reads files within limits, and writes them whole or not at all."""

import errno
import gzip
import io
import os
import secrets
import stat
import sys
import zlib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import IO

from soft_tt import limits
from soft_tt.errors import InputError, refuse
from soft_tt.phrases import listing

STANDARD_STREAM = "-"


def name_of(path: Path) -> str:
    return "standard input" if str(path) == STANDARD_STREAM else path.name or str(path)


def read_bytes(path: Path) -> bytes:
    """Returns the content of a file or of standard input, unpacked if it is gzip."""
    name = name_of(path)
    try:
        if str(path) == STANDARD_STREAM:
            data = _read_at_most(sys.stdin.buffer, limits.FILE_BYTES, name, "is")
        else:
            if path.stat().st_size > limits.FILE_BYTES:
                raise too_large(name, "is", limits.FILE_BYTES)
            with path.open("rb") as stream:
                data = _read_at_most(stream, limits.FILE_BYTES, name, "is")
    except OSError as error:
        raise refuse(str(path), f"cannot be read ({error.strerror})", "Check the path") from None
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as packed:
            # Measured first, so that an oversized file is refused without being held in memory.
            if packed.seek(limits.UNPACKED_BYTES + 1) > limits.UNPACKED_BYTES:
                raise too_large(name, "unpacks to", limits.UNPACKED_BYTES)
        return gzip.decompress(data)
    except (OSError, EOFError, zlib.error):
        raise refuse(name, "is a damaged gzip file", "Copy or pack it again") from None


def first_sign(data: bytes) -> bytes:
    """Returns `<` for XML and `{` for JSON, whatever the encoding."""
    return data[:4096].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n")[:1]


def too_large(name: str, verb: str, limit: int) -> InputError:
    return refuse(
        name, f"{verb} more than the limit of {limit // 10**6} MB", "Check that it is the right file"
    )


def _read_at_most(stream: IO[bytes], limit: int, name: str, verb: str) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(1 << 22):
        chunks.append(chunk)
        size += len(chunk)
        if size > limit:
            raise too_large(name, verb, limit)
    return b"".join(chunks)


def check_writable(paths: Iterable[Path], inputs: Iterable[Path] = ()) -> None:
    """Refuses, before any work is done, outputs that cannot be written or would replace an input."""
    sources = [source for source in inputs if source.exists()]
    for path in paths:
        try:
            if path.is_dir():
                raise refuse(str(path), "is a folder", "Name a file to write")
            if path.exists() and any(path.samefile(source) for source in sources):
                raise refuse(str(path), "is an input of this run", "Name another output with -o")
            if path.exists() and not os.access(path, os.W_OK):
                raise refuse(str(path), "is read-only", "Name another output with -o")
            if path.is_file():
                _check_replaceable(path.resolve())
            if not _is_device(path):
                _write_beside(path.resolve(), b"").unlink()
        except OSError as error:
            raise _unwritable(path, error) from None


def _check_replaceable(path: Path) -> None:
    """Raises what replacing the file would, and leaves it as it is."""
    # On Windows, these two fail while another program holds it open.
    path.open("r+b").close()
    path.replace(path)
    folder = path.parent.stat()
    if folder.st_mode & stat.S_ISVTX and os.geteuid() not in (0, folder.st_uid, path.stat().st_uid):
        raise OSError(errno.EPERM, "it belongs to another user")
    if os.name == "posix" and _is_mounted(path):
        raise OSError(errno.EBUSY, "it is mounted by itself; mount its folder instead")


def _is_mounted(path: Path) -> bool:
    """Tells whether a file is a mount point, as a container's single file may be.

    Device numbers do not tell, since they differ within an overlay too.
    """
    with suppress(OSError):
        mounts = Path("/proc/self/mountinfo").read_bytes().splitlines()
        return os.fsencode(path).replace(b" ", rb"\040") in (line.split()[4] for line in mounts)
    return False


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Replaces all the files or none. Each is first written under a temporary name."""
    ready: dict[Path, Path] = {}
    spares: dict[Path, Path] = {}  # the old files, until every new one is in place
    replaced: list[Path] = []
    try:
        for path, data in contents.items():
            if _is_device(path):
                path.write_bytes(data)
            else:
                ready[path] = _write_beside(path.resolve(), data)
        for path in list(ready)[:-1]:
            if path.exists():
                spares[path] = _spare(path.resolve())
        for path, temporary in ready.items():
            temporary.replace(path.resolve())
            replaced.append(path)
    except BaseException as error:
        stuck = _put_back(replaced, spares) if len(replaced) < len(ready) else []
        if isinstance(error, OSError):
            outcome = f"; only {listing(stuck)} changed" if stuck else "; no file was changed"
            raise _unwritable(path, error, outcome if len(contents) > 1 else "") from None
        raise
    finally:
        for temporary in (*ready.values(), *spares.values()):
            temporary.unlink(missing_ok=True)


def _spare(path: Path) -> Path:
    spare = _temporary_name(path)
    try:
        os.link(path, spare)
    except OSError:  # Not every file system has links.
        return _write_beside(path, path.read_bytes())
    return spare


def _put_back(paths: list[Path], spares: Mapping[Path, Path]) -> list[str]:
    """Returns those that could not be."""
    stuck = []
    for path in paths:
        try:
            if path in spares:
                spares[path].replace(path.resolve())
            else:
                path.resolve().unlink()
        except OSError:
            stuck.append(str(path))
    return stuck


def _temporary_name(path: Path) -> Path:
    return path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}.tmp")


def _is_device(path: Path) -> bool:
    """Tells whether the path is a device or a named pipe, which must be written to and never replaced."""
    return path.exists() and not path.is_file()


def _write_beside(path: Path, data: bytes) -> Path:
    """Writes the data to a temporary file in the same folder, and returns its path."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = _temporary_name(path)
    try:
        with temporary.open("xb") as stream:
            if path.exists():  # It may have been made private, since it can hold student ids.
                temporary.chmod(path.stat().st_mode)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
    except BaseException:
        temporary.unlink(missing_ok=True)
        raise
    return temporary


def _unwritable(path: Path, error: OSError, outcome: str = "") -> InputError:
    return refuse(
        str(path),
        f"cannot be written ({error.strerror}){outcome}",
        "Free some space, close any program that has it open, or name another output with -o",
    )
