"""The steps by which Numba compiles kernels and entries, without those that they have no use for.

A kernel allocates nothing and holds no closure, so most of Numba's passes would find nothing to do in it.
"""

from collections.abc import Callable
from typing import Any

from llvmlite.binding import Linkage
from numba.core import typed_passes, untyped_passes
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import CompilerBase, Flags, compile_extra
from numba.core.compiler_machinery import PassManager
from numba.core.registry import cpu_target

_PASSES = (
    untyped_passes.TranslateByteCode,
    untyped_passes.FixupArgs,
    untyped_passes.IRProcessing,
    untyped_passes.ReconstructSSA,
    typed_passes.NopythonTypeInference,
    typed_passes.PreLowerStripPhis,
    typed_passes.AnnotateTypes,
    typed_passes.NativeLowering,
    typed_passes.NoPythonBackend,
)


class _KernelCode(JITCodeLibrary):  # type: ignore[misc]
    """Code that only runs as part of an entry, which links it, optimises it and turns it into machine code.

    Doing all that again at every level of calls took most of the compile time.
    """

    def finalize(self) -> None:
        self._finalized = True

    def _get_module_for_linking(self) -> Any:
        return self._final_module


class _EntryCode(JITCodeLibrary):  # type: ignore[misc]
    """An entry, with all the kernels that it uses."""

    def _optimize_final_module(self) -> None:
        # With this linkage, a kernel that has been inlined wherever it is called can be dropped.
        for library in self._linking_libraries:
            if isinstance(library, _KernelCode):
                for function in library.get_defined_functions():
                    self._final_module.get_function(function.name).linkage = Linkage.linkonce_odr
        super()._optimize_final_module()


class Pipeline(CompilerBase):  # type: ignore[misc]
    """Compiles an entry, unless it is given the library of a kernel."""

    def define_pipelines(self) -> list[Any]:
        state, manager = self.state, PassManager("nopython")
        if state.library is None:
            state.library = _EntryCode(state.targetctx.codegen(), state.func_id.func_qualname)
            state.library.enable_object_caching()
        for step in _PASSES:
            manager.add_pass(step)
        manager.finalize()
        return [manager]


def compile_kernel(function: Callable[..., Any], declared: tuple[Any, ...], always_inline: bool) -> Any:
    """Compile a kernel as far as LLVM's intermediate code."""
    flags, target = Flags(), cpu_target.target_context
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = flags.no_rewrites = True
    flags.error_model, flags.forceinline = "numpy", always_inline
    library = _KernelCode(target.codegen(), function.__name__)
    return compile_extra(
        cpu_target.typing_context, target, function, declared, None, flags, {}, library, Pipeline
    )


def call_kernel(compiled: Any, context: Any, builder: Any, signature: Any, args: Any) -> Any:
    """Emit a call to a kernel. The caller takes note of all that the kernel calls, for the entry to link."""
    context.add_linking_libs(dict.fromkeys([compiled.library, *compiled.library._linking_libraries]))
    return context.call_internal(builder, compiled.fndesc, signature, args)
