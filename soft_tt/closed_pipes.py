"""Copes with a reader that closes its pipe early, as `head` does.

The command goes on, so that it ends with its true exit status.
"""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO


def is_closed_pipe(error: OSError) -> bool:
    # Windows reports one as an invalid argument.
    return isinstance(error, BrokenPipeError) or (error.errno == errno.EINVAL and not error.filename)


def silence(stream: IO[str]) -> None:
    """Sends a stream's further output nowhere, so that Python does not complain of it as it exits."""
    with suppress(OSError, ValueError), Path(os.devnull).open("wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def reader_may_leave(stream: IO[str]) -> Iterator[None]:
    """Ignores a closed pipe within the block, and silences the stream from then on."""
    try:
        yield
    except OSError as error:
        if not is_closed_pipe(error):
            raise
        silence(stream)
