"""Keeps compiled kernels between runs."""

import hashlib
import os
import re
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import config
from numba.core.caching import FunctionCache
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys
from platformdirs import user_cache_path

from soft_tt.model import kinds

# Kernels take their constants from such files alone.
_IS_COMPILED = re.compile(rb"^(@kernel|@inlined|@entry|class \w+\((Bundle|StrEnum))", re.M)
_EXAMS = Path(__file__).parent.parent / "exams"
_SHARED_WITH_EXAMS = [_EXAMS.parent / "arrays" / name for name in ("rng.py", "ranking.py")]


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A cache in which a damaged file or a full disk costs a compilation, and not the run."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Load an entry. Numba's own method first imports all that it can compile, which is slower."""
        try:
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, *args: Any) -> None:
        with suppress(OSError):
            super().save_overload(*args)


def attach_cache(dispatcher: Any) -> bool:
    """Let an entry keep its machine code in `cache_folder`, and say whether there is one."""
    if folder := cache_folder(for_exams=_EXAMS in Path(dispatcher.py_func.__code__.co_filename).parents):
        # Numba reads this setting when a cache is made; the caller's own Numba code keeps its own.
        theirs, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            dispatcher._cache = _ForgivingCache(dispatcher.py_func)
        finally:
            config.CACHE_DIR = theirs
    return folder is not None


def load_cached(dispatcher: Any, signature: Any) -> Any:
    """Return an entry's machine code, or None if the cache holds no sound code for this processor."""
    with global_compiler_lock:
        found = dispatcher._cache.load_overload(signature, dispatcher.targetctx)
    return found.entry_point if found else None


@cache
def cache_folder(for_exams: bool = False) -> Path | None:
    """Return a folder for the cache that can be written to, or None.

    Numba does not notice a change to a kernel in another file, so the name holds a hash of them all. The
    kernels of exams have a folder of their own. Cache files are pickles, so a shared temporary folder is
    never used.
    """
    here = Path(__file__).parent
    digest = hashlib.sha256(f"{numba.__version__} {config.BOUNDSCHECK}".encode())
    if for_exams:
        sources = [*_EXAMS.rglob("*.py"), *here.glob("*.py"), *_SHARED_WITH_EXAMS]
    else:
        sources = [file for file in here.parent.rglob("*.py") if _EXAMS not in file.parents]
        sources.append(Path(kinds.__file__))
    for source in sorted(sources):
        text = source.read_bytes()
        if source.parent == here or _IS_COMPILED.search(text):
            digest.update(text)
    roots = [here / "__pycache__"]
    with suppress(KeyError, RuntimeError):  # there may be no home folder
        roots.insert(0, user_cache_path("softtt"))
    if chosen := os.environ.get("SOFTTT_CACHE_DIR"):
        roots = [Path(chosen).absolute()]
    for root in filter(Path.is_absolute, roots):
        folder = root / digest.hexdigest()[:16]
        with suppress(OSError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None
