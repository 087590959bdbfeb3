"""Each row's nearest partners in order, from fixed shapes and as little sorting as possible.

Floats that are not negative order as their bits do. The value at the wanted rank is found by
counting, the partners up to it are listed, and only those are sorted.
"""

import jax
import jax.numpy as jnp
from jax import Array, lax

WORD = 16
"""Rows are a multiple of this wide."""


def nearest_first(squares: Array, depth: int) -> Array:
    """List each row's `depth` nearest partners, with ties in partner order."""
    bits = lax.bitcast_convert_type(squares, jnp.int32)
    width = bits.shape[1]
    if depth < width:
        limit = _value_at_rank(bits, depth)
        # Everything below the limit, then as many of its ties as there is room for.
        words = jnp.concatenate([_pack(bits < limit), _pack(bits == limit)], axis=1)
        partners = _first_set_bits(words, depth) % width
        bits = take(bits, partners)
    else:
        partners = lax.broadcasted_iota(jnp.int32, bits.shape, 1)
    # With the partner in the lower half of the key, ties need no stable sort, and XLA has a
    # quick path for a single operand.
    keys = bits.astype(jnp.int64) << 32 | partners.astype(jnp.int64)
    return (lax.sort(keys, is_stable=False) & 0xFFFFFFFF).astype(jnp.int32)


def take(lines: Array, places: Array) -> Array:
    return jnp.take_along_axis(lines, places, axis=1, mode="clip")


def _value_at_rank(bits: Array, rank: int) -> Array:
    """Find, bit by bit, each row's largest number with fewer than `rank` values below it."""

    def settle(limit: Array, bit: Array) -> tuple[Array, None]:
        trial = limit | bit
        # Adding slices fuses with the comparison; on a CPU a plain sum is four times slower.
        slices = [(part < trial).astype(jnp.int32) for part in jnp.split(bits, WORD, axis=1)]
        below = sum(slices[1:], slices[0]).sum(axis=1, keepdims=True, dtype=jnp.int32)
        return jnp.where(below < rank, trial, limit), None

    from_the_top = 1 << jnp.arange(30, -1, -1, dtype=jnp.int32)
    return lax.scan(settle, jnp.zeros((len(bits), 1), jnp.int32), from_the_top)[0]


def _pack(flags: Array) -> Array:
    """A row of flags as words of `WORD` bits, the first flag lowest."""
    by_word = flags.reshape(len(flags), -1, WORD).astype(jnp.int32)
    return (by_word << jnp.arange(WORD, dtype=jnp.int32)[None, None]).sum(axis=2, dtype=jnp.int32)


def _first_set_bits(words: Array, count: int) -> Array:
    """Find the places of each row's first `count` set bits."""
    in_word = lax.population_count(words)
    before = jnp.cumsum(in_word, axis=1, dtype=jnp.int32) - in_word
    wanted = jnp.arange(count, dtype=jnp.int32)
    found = jax.vmap(lambda line: jnp.searchsorted(line, wanted, side="right"))(before)
    index = found.astype(jnp.int32) - 1
    word, to_skip = take(words, index), wanted[None] - take(before, index)
    place = index * WORD
    for bits in range(1, WORD):
        place += (lax.population_count(word & (1 << bits) - 1) <= to_skip).astype(jnp.int32)
    return place
