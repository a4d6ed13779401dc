"""Random numbers. Each worker has its own xorshift generator, so that runs can be repeated."""

import math

import numpy as np

from soft_tt.solver.jit.bits import wrapped
from soft_tt.solver.jit.bundle import Bundle
from soft_tt.solver.jit.compiler import inlined


class Rng(Bundle):
    """The state of a xorshift generator."""

    bits: int


def fresh_rng(seed: int, worker: int = 0) -> Rng:
    return Rng(bits=int(np.random.SeedSequence([seed, worker]).generate_state(1, np.uint64)[0]) >> 1 | 1)


@inlined
def random_bits(rng: Rng) -> int:
    """Draw 31 random bits."""
    value = rng.bits
    value ^= wrapped(value << 13)
    value ^= (value >> 7) & ((1 << 57) - 1)
    value ^= wrapped(value << 17)
    rng.bits = value
    return (value >> 20) & 0x7FFFFFFF


@inlined
def random_below(rng: Rng, limit: int) -> int:
    """Draw a whole number from 0 up to, but not including, `limit`."""
    return random_bits(rng) * limit >> 31


@inlined
def random_between(rng: Rng, first: int, end: int) -> int:
    return first + random_below(rng, end - first)


@inlined
def uniform(rng: Rng) -> float:
    """Draw a number strictly between 0 and 1."""
    return (random_bits(rng) + 0.5) / 0x80000000


@inlined
def metropolis_threshold(rng: Rng, temperature: float) -> float:
    """Draw the most that a move may cost under the Metropolis criterion.

    It is drawn before the move, so that pricing can stop early.
    """
    return -temperature * math.log(uniform(rng))
