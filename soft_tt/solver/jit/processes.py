"""Compiles entries into the cache in other processes, since Numba compiles one function at a time.

Each process reads the name of an entry from its input, and answers with a line once that is in the cache.
"""

import gc
import os
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from pkgutil import resolve_name
from queue import SimpleQueue
from threading import Thread

_MOST_PROCESSES = 4  # More would only wait for the largest entry, and each takes about 400 MB.


def compile_side_by_side(entries: Iterable[str], cores: int) -> None:
    """Compile the entries with these names into the cache. The caller must compile any that fail."""
    # Inside another application, `sys.executable` may be that application.
    if not Path(sys.executable or "").name.lower().startswith("python"):
        return
    # Entries of one folder share kernels, which a process compiles once. So they start from both ends.
    names = deque(sorted(entries))
    with ExitStack() as stack, suppress(OSError):
        feeders = []
        for number in range(min(cores, len(names), _MOST_PROCESSES)):
            process = stack.enter_context(_start())
            stack.callback(process.kill)
            take_name = names.pop if number % 2 else names.popleft
            feeders.append(Thread(target=_feed, args=(process, take_name), daemon=True))
            feeders[-1].start()
        for feeder in feeders:
            while feeder.is_alive():
                feeder.join(0.1)  # On Windows, a wait without end would not notice Ctrl-C.


def _start() -> "subprocess.Popen[bytes]":
    """Start a process that imports from where this one does. With -P, the user's folder is not added."""
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))},
    )


def _feed(process: "subprocess.Popen[bytes]", take_name: Callable[[], str]) -> None:
    """Give a process one entry after another, until none is left or the process has ended."""
    assert process.stdin and process.stdout
    with suppress(IndexError, OSError, ValueError):
        while process.stdin.write(f"{take_name()}\n".encode()) and process.stdout.readline():
            pass


def _serve() -> None:
    """Compile the entries that are named. The input ends when the parent does, even if that is killed."""
    names: SimpleQueue[str] = SimpleQueue()

    def listen() -> None:
        for line in sys.stdin:
            names.put(line.strip())
        os._exit(0)

    gc.disable()  # Looking for garbage took a tenth of the time.
    Thread(target=listen, daemon=True).start()
    try:
        while True:
            resolve_name(names.get()).load()
            print(flush=True)
    finally:
        os._exit(1)  # An ordinary exit would crash on the input, which the other thread holds.


if __name__ == "__main__":
    _serve()
