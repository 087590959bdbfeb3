"""Checks of the numbers that users give."""

import math
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError


def whole_number(label: str, value: object, least: int, most: int = 10**9) -> None:
    """Refuse a value that is neither None nor a whole number in range."""
    if value is None:
        return
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise CdvecError(f"{label} is {value}. Give a whole number of at least {least}.")
    if int(value) > most:
        raise CdvecError(f"{label} is {value}. Give a whole number of at most {most}.")


def seconds(label: str, value: object, least: float = -math.inf) -> None:
    """Refuse a value that is neither None nor a time in range."""
    if value is None:
        return
    if not isinstance(value, Real) or not abs(float(value)) < 1e12:
        raise CdvecError(f"{label} is {value}. Give a number of seconds.")
    if float(value) < least:
        raise CdvecError(f"{label} is {value} s. Give at least {least:g} s.")


def rank_order(k1: int, k2: int) -> None:
    if k1 >= k2:
        raise CdvecError(
            f"k1 ({k1}) must be below k2 ({k2}). Lower k1 or raise k2; "
            "k2 is usually 10 to 100 times k1."
        )


def series(name: str, values: ArrayLike) -> Floats:
    """The values as one row of floats, or a refusal."""
    remedy = "Give one row of real numbers."
    try:
        if np.iscomplexobj(values):
            raise CdvecError(f"{name} holds complex numbers")
        # A masked sample is a missing one.
        row = np.ma.filled(np.ma.asarray(values, dtype=np.float64), np.nan)
    except (TypeError, ValueError) as error:
        raise CdvecError(f"{name} is not a series of numbers ({error}). {remedy}") from error
    if row.ndim != 1:
        raise CdvecError(f"{name} has the shape {row.shape}. {remedy}")
    return row
