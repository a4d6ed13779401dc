"""The decorators that make kernels. Each is compiled once, for the types in its annotations."""

from collections.abc import Callable, Iterable
from functools import cache
from inspect import get_annotations
from typing import Any, TypeVar, cast

from numba import njit, types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Flags, compile_extra
from numba.core.imputils import lower_builtin
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global

from soft_tt.solver.kernels.bundle import numba_type
from soft_tt.solver.kernels.cache import attach_cache, is_cached

Function = TypeVar("Function", bound=Callable[..., Any])
_entries: dict[Any, tuple[Any, ...]] = {}


def _declared(function: Callable[..., Any]) -> tuple[Any, ...]:
    return tuple(numba_type(hint) for name, hint in get_annotations(function).items() if name != "return")


class _LinkedOnly(JITCodeLibrary):  # type: ignore[misc]
    """Code that only runs as part of an entry, which optimises it and turns it into machine code.

    Doing both again at every level of calls took most of the compile time.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


def _register(function: Function, always_inline: bool) -> Function:
    declared = _declared(function)

    @cache
    def compiled() -> Any:
        flags, target = Flags(), cpu_target.target_context
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.no_rewrites = True
        flags.error_model, flags.forceinline = "numpy", always_inline
        library = _LinkedOnly(target.codegen(), function.__name__)
        return compile_extra(cpu_target.typing_context, target, function, declared, None, flags, {}, library)

    class Signature(AbstractTemplate):  # type: ignore[misc]
        key = function

        def generic(self, *_: Any) -> Any:
            return compiled().signature

    def call(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        context.add_linking_libs([compiled().library])
        return context.call_internal(builder, compiled().fndesc, signature, args)

    infer_global(function, types.Function(Signature))
    lower_builtin(function, types.VarArg(types.Any))(call)
    return function


def kernel(function: Function) -> Function:
    """A function that is compiled into the entries that use it."""
    return _register(function, always_inline=False)


def inlined(function: Function) -> Function:
    """A small kernel of the inner loops."""
    return _register(function, always_inline=True)


def entry(function: Function) -> Function:
    """A compiled function that Python calls. It is cached, and lets other threads run."""
    dispatcher = njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    attach_cache(dispatcher)
    _entries[dispatcher] = _declared(function)
    return cast(Function, dispatcher)


def missing_entries() -> list[Any]:
    """The imported entries that are neither loaded nor in the cache."""
    return [
        dispatcher
        for dispatcher, declared in _entries.items()
        if not (dispatcher.overloads or is_cached(dispatcher, declared))
    ]


def load_entries(dispatchers: Iterable[Any] = _entries) -> None:
    """Load each from the cache, or compile it. By default, every entry that has been imported."""
    for dispatcher in dispatchers:
        if not dispatcher.overloads:
            dispatcher.compile(_entries[dispatcher])
            dispatcher.disable_compile()
