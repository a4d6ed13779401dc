"""The decorators that make kernels, and the cache that keeps them between runs."""

import hashlib
import os
import tempfile
from collections.abc import Callable
from functools import cache
from inspect import get_annotations
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import config
from numba.core.caching import FunctionCache
from numba.core.registry import CPUDispatcher
from platformdirs import user_cache_path

from soft_tt.solver.kernels.bundle import numba_type

Function = TypeVar("Function", bound=Callable[..., Any])
_OPTIONS = {"nopython": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class _Kernel(CPUDispatcher):  # type: ignore[misc]
    """Compiled once, for its annotations, and not again for each literal that a caller passes."""

    @property
    def declared(self) -> tuple[Any, ...]:
        hints = get_annotations(self.py_func)
        return tuple(numba_type(hint) for name, hint in hints.items() if name != "return")

    def get_call_template(self, args: Any, keywords: Any) -> Any:
        template, signature, _, _ = super().get_call_template(self.declared, {})
        return template, signature, args, keywords

    def _compile_for_args(self, *_: Any) -> Any:
        if self.targetoptions.get("no_cpython_wrapper"):
            raise TypeError(f"{self.__name__} is called from Python, so it must be an @entry")
        entry_point = self.compile(self.declared)
        self.disable_compile()
        return entry_point


class _ForgivingCache(FunctionCache):  # type: ignore[misc]
    """A damaged file or a full disk costs a compilation, not the run."""

    def load_overload(self, *args: Any) -> Any:
        try:
            return super().load_overload(*args)
        except Exception:
            return None

    def save_overload(self, *args: Any) -> None:
        for _ in range(2):
            try:
                super().save_overload(*args)
            except Exception:
                try:
                    self.flush()
                except OSError:
                    return
            else:
                return


def kernel(function: Function) -> Function:
    """A compiled function that only other compiled functions call."""
    return cast(Function, _Kernel(function, targetoptions=_OPTIONS | {"no_cpython_wrapper": True}))


def inlined(function: Function) -> Function:
    """A small kernel of the inner loops."""
    options = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": True}
    return cast(Function, _Kernel(function, targetoptions=options))


def entry(function: Function) -> Function:
    """A compiled function that Python calls. It is cached, and lets other threads run."""
    dispatcher = _Kernel(function, targetoptions=_OPTIONS | {"nogil": True})
    if folder := cache_folder():
        # Numba reads this setting when a cache is made; the caller's own Numba code keeps its own.
        theirs, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            dispatcher._cache = _ForgivingCache(function)
        finally:
            config.CACHE_DIR = theirs
    return cast(Function, dispatcher)


def is_ready(function: Any) -> bool:
    """Whether an entry is compiled already, or waits in the cache."""
    if function.overloads:
        return True
    try:
        return bool(function._cache._cache_file._load_index())
    except Exception:
        return False


def make_ready(function: Any) -> None:
    if not function.overloads:
        function._compile_for_args()


@cache
def cache_folder() -> Path | None:
    """Numba does not notice a change to a kernel in another file, so the name holds a hash of them all.

    Cache files are pickles, so a shared temporary folder is never used.
    """
    here = Path(__file__).parent
    digest = hashlib.sha256(f"{numba.__version__} {config.BOUNDSCHECK}".encode())
    for source in sorted(here.glob("*.py")):
        digest.update(source.read_bytes())
    chosen = os.environ.get("SOFTTT_CACHE_DIR")
    for root in [Path(chosen)] if chosen else [user_cache_path("softtt"), here / "__pycache__"]:
        if not chosen and not root.is_absolute():  # there is no home folder
            continue
        folder = root / digest.hexdigest()[:16]
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None
