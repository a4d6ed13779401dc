"""Random numbers. Each worker has its own xorshift generator, so that runs can be repeated."""

import math

import numpy as np

from soft_tt.solver.jit.bits import wrapped
from soft_tt.solver.jit.bundle import Bundle
from soft_tt.solver.jit.compiler import inlined


class Chance(Bundle):
    bits: int


def fresh_chance(seed: int, worker: int = 0) -> Chance:
    return Chance(bits=int(np.random.SeedSequence([seed, worker]).generate_state(1, np.uint64)[0]) >> 1 | 1)


@inlined
def random_bits(chance: Chance) -> int:
    """31 of them."""
    value = chance.bits
    value ^= wrapped(value << 13)
    value ^= (value >> 7) & ((1 << 57) - 1)
    value ^= wrapped(value << 17)
    chance.bits = value
    return (value >> 20) & 0x7FFFFFFF


@inlined
def below(chance: Chance, limit: int) -> int:
    return random_bits(chance) * limit >> 31


@inlined
def between(chance: Chance, first: int, end: int) -> int:
    return first + below(chance, end - first)


@inlined
def uniform(chance: Chance) -> float:
    return (random_bits(chance) + 0.5) / 0x80000000


@inlined
def tolerance(chance: Chance, temperature: float) -> float:
    """The most that a move may cost. Drawn before the move, so that pricing can stop early."""
    return -temperature * math.log(uniform(chance))
