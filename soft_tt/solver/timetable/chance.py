"""Random numbers. Each worker has its own xorshift generator, so that runs can be repeated."""

import math

from soft_tt.solver.jit.bits import wrapped
from soft_tt.solver.jit.compiler import inlined
from soft_tt.solver.timetable.state import State


@inlined
def random_bits(state: State) -> int:
    """31 of them."""
    value = state.random
    value ^= wrapped(value << 13)
    value ^= (value >> 7) & ((1 << 57) - 1)
    value ^= wrapped(value << 17)
    state.random = value
    return (value >> 20) & 0x7FFFFFFF


@inlined
def below(state: State, limit: int) -> int:
    return random_bits(state) * limit >> 31


@inlined
def between(state: State, first: int, end: int) -> int:
    return first + below(state, end - first)


@inlined
def uniform(state: State) -> float:
    return (random_bits(state) + 0.5) / 0x80000000


@inlined
def tolerance(state: State, temperature: float) -> float:
    """The most that a move may cost. Drawn before the move, so that pricing can stop early."""
    return -temperature * math.log(uniform(state))
