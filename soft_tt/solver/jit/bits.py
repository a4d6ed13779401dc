"""Single machine instructions on 64-bit words."""

from typing import TYPE_CHECKING, Any

from soft_tt.solver.jit.compiler import IS_PLAIN

if TYPE_CHECKING or IS_PLAIN:

    def lowest_bit(bits: int) -> int:
        return (bits & -bits).bit_length() - 1

    def bit_count(bits: int) -> int:
        return bits.bit_count()

    def wrapped(value: int) -> int:
        """Wrap a number that has overflowed into 64 signed bits."""
        return (value + (1 << 63)) % (1 << 64) - (1 << 63)

else:
    from llvmlite import ir
    from numba import types
    from numba.extending import intrinsic

    @intrinsic
    def lowest_bit(_: Any, bits: Any) -> Any:
        return types.int64(types.int64), lambda _, builder, __, args: builder.cttz(args[0], ir.IntType(1)(0))

    @intrinsic
    def bit_count(_: Any, bits: Any) -> Any:
        return types.int64(types.int64), lambda _, builder, __, args: builder.ctpop(args[0])

    @intrinsic
    def wrapped(_: Any, value: Any) -> Any:
        return types.int64(types.int64), lambda _, __, ___, args: args[0]
