"""Listing the cautions of a result's two answers together."""

import re
from typing import get_args

from cdvec.model.result import Caution, Rank, Result


def distinct_cautions(result: Result) -> list[Caution]:
    """List both answers' cautions once each, the gravest first."""
    found: dict[tuple[str, str, int], Caution] = {}
    ranks = get_args(Rank)
    for answer in result.answers:
        seen: list[tuple[str, str]] = []
        for caution in dict.fromkeys(answer.cautions):
            # Two answers can put slightly different figures on the same problem.
            kind = caution.code, re.sub(r"\d[\d.:]*", "", caution.text)
            key = *kind, seen.count(kind)
            seen.append(kind)
            if key not in found or ranks.index(caution.rank) < ranks.index(found[key].rank):
                found[key] = caution
    return sorted(found.values(), key=lambda each: ranks.index(each.rank))
