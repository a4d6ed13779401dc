"""Single machine instructions on sets of bits."""

from typing import TYPE_CHECKING, Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

WORD_BITS = 63  # the sign bit is left alone

if TYPE_CHECKING:

    def lowest_bit(bits: int) -> int: ...
    def bit_count(bits: int) -> int: ...

else:

    @intrinsic
    def lowest_bit(_: Any, bits: Any) -> Any:
        return types.int64(types.int64), lambda _, builder, __, args: builder.cttz(args[0], ir.IntType(1)(0))

    @intrinsic
    def bit_count(_: Any, bits: Any) -> Any:
        return types.int64(types.int64), lambda _, builder, __, args: builder.ctpop(args[0])
