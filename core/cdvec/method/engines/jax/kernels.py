"""The jitted steps, each on one block of rows. They need JAX's 64-bit types switched on.

Only padded sizes are static; the true counts and windows are values, so they can change without
a new compilation. Sums are handed from step to step in place and never leave the device.
"""

from functools import partial
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax

from cdvec.method.engines.base import EQUAL_MEANS
from cdvec.method.engines.jax.ranking import nearest_first, take

_UNROLLED_SAMPLES = 32


class Series(NamedTuple):
    columns: Array
    """(L, width) float32: one segment in each column, then padding."""
    size: Array
    """How many of the columns are segments."""


class DeviceTotals(NamedTuple):
    vectors: Array
    m_terms: Array
    m_rows: Array


@partial(jax.jit, static_argnames="block", donate_argnames="totals")
def add_rows(
    totals: DeviceTotals, x: Series, y: Series, plan: Array, first: Array, block: int
) -> DeviceTotals:
    """Add rows both ways. Each line of `plan` is a row (−1 for none) and its barred range."""
    rows, start, stop = lax.dynamic_slice_in_dim(plan, first, block).T
    partners = _partners(x)
    admissible = (partners < x.size) & ((partners < start[:, None]) | (partners >= stop[:, None]))
    squares = [jnp.where(admissible, _squares(series, rows), jnp.inf) for series in (x, y)]
    orders = [nearest_first(lines, totals.vectors.shape[1]) for lines in squares]
    real, m_depth = rows[:, None] >= 0, totals.m_terms.shape[1]

    def direction(driven: int) -> tuple[Array, Array, Array]:
        driver = jnp.sqrt(squares[1 - driven])
        read = take(driver, orders[driven]).astype(jnp.float64)
        own = take(driver, orders[1 - driven][:, :m_depth]).astype(jnp.float64)
        total = jnp.where(admissible, driver, 0).astype(jnp.float64).sum(axis=1)
        mean = (total / (x.size - (stop - start)).astype(jnp.float64))[:, None]
        gain, best_gain = (jnp.cumsum(mean - near, axis=1) for near in (read[:, :m_depth], own))
        ranks = jnp.arange(1, m_depth + 1, dtype=jnp.float64)[None]
        kept = real & (best_gain > EQUAL_MEANS * mean * ranks)
        terms = jnp.where(kept, gain / best_gain, 0)
        return jnp.where(real, read, 0).sum(axis=0), terms.sum(axis=0), kept.sum(axis=0)

    both = zip(totals, direction(0), direction(1), strict=True)
    return DeviceTotals(*(total + jnp.stack(parts) for total, *parts in both))


@partial(jax.jit, static_argnames="block", donate_argnames="table")
def list_partners(
    table: Array, series: Series, rows: Array, ring_window: Array, first: Array, block: int
) -> Array:
    """Fill a block of the table with its rows' nearest partners beyond the window."""
    rows = lax.dynamic_slice_in_dim(rows, first, block)
    partners = _partners(series)
    apart = jnp.abs(partners - rows[:, None])
    admissible = (partners < series.size) & (jnp.minimum(apart, series.size - apart) > ring_window)
    nearest = nearest_first(jnp.where(admissible, _squares(series, rows), jnp.inf), table.shape[1])
    return lax.dynamic_update_slice_in_dim(table, nearest, first, axis=0)


def _partners(series: Series) -> Array:
    return jnp.arange(series.columns.shape[1], dtype=jnp.int32)[None]


def _squares(series: Series, rows: Array) -> Array:
    """Summed squared differences. A matrix product would lose the small ones."""

    def add_sample(total: Array, sample: tuple[Array, Array]) -> tuple[Array, None]:
        theirs, own = sample
        return total + jnp.square(theirs[None] - own[:, None]), None

    samples = series.columns, jnp.take(series.columns, rows, axis=1, mode="clip")
    nothing = jnp.zeros((len(rows), series.columns.shape[1]), jnp.float32)
    return lax.scan(add_sample, nothing, samples, unroll=_UNROLLED_SAMPLES)[0]
