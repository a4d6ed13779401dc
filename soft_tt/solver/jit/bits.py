"""Single machine instructions on 64-bit words. Each is also written in Python, for kernels that run so."""

from soft_tt.solver.jit.compiler import instruction
from soft_tt.solver.jit.lowering import FALSE


@instruction(lambda builder, bits: builder.cttz(bits, FALSE))
def lowest_bit(bits: int) -> int:
    return (bits & -bits).bit_length() - 1 if bits else 64


@instruction(lambda builder, bits: builder.ctpop(bits))
def bit_count(bits: int) -> int:
    return (bits % (1 << 64)).bit_count()


@instruction(lambda _, value: value)
def wrapped(value: int) -> int:
    """Wrap a number that has overflowed into 64 signed bits."""
    return (value + (1 << 63)) % (1 << 64) - (1 << 63)
