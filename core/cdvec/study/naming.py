"""Participant codes and groups, worked out from files' names and folders."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from cdvec.study.model import Entry, Source, Study

# A few people may have missed a condition.
LEAST_SHARE_PAIRED = 0.75


def default_code(source: Source) -> str:
    """Name a participant after the file, without its extension."""
    return Path(source.name.removesuffix(".gz")).stem


def with_entries_added(study: Study, entries: Sequence[Entry]) -> Study:
    """Add entries, numbering any code that is taken, since one code means one person."""
    taken = {entry.person for entry in study.entries}
    added = []
    for entry in entries:
        code, number = entry.participant, 1
        while entry.person in taken:
            number += 1
            entry = replace(entry, participant=f"{code} ({number})")
        taken.add(entry.person)
        added.append(entry)
    return replace(study, entries=(*study.entries, *added))


def numbered(study: Study) -> Study:
    """Replace the codes by P01, P02 and so on. Recordings that shared a code still do."""
    people = list(dict.fromkeys(entry.person for entry in study.entries))
    digits = max(len(str(len(people))), 2)
    codes = {person: f"P{number:0{digits}d}" for number, person in enumerate(people, start=1)}
    entries = (replace(entry, participant=codes[entry.person]) for entry in study.entries)
    return replace(study, entries=tuple(entries))


CodesAndGroups = dict[str, tuple[str, str]]
"""Each entry's participant code and group, by its id."""


def suggested_design(entries: Sequence[Entry], *, paired: bool = True) -> CodesAndGroups:
    """Suggest codes and groups from the files' names and folders; empty if they show none.

    With `paired`, files such as s-01 and t-01, or rest/01 and tilt/01, are one person in two
    conditions. Names cannot show whether that is so (young-01 and old-01), so ask the user.
    """
    design, codes = _conditions(entries), {entry.id: entry.participant for entry in entries}
    if design and paired:
        return design
    groups = {key: group for key, (_, group) in design.items()} or suggested_groups(entries)
    return {key: (codes[key], group) for key, group in groups.items()}


def with_design(study: Study, design: CodesAndGroups) -> Study:
    """Give the entries their suggested codes and groups."""
    for entry_id, (participant, group) in design.items():
        study = study.with_entry(entry_id, participant=participant, group=group)
    return study


def _conditions(entries: Sequence[Entry]) -> CodesAndGroups:
    """Find a word that varies among a few conditions while the rest of the name recurs."""
    paths = {entry.id: path for entry in entries if (path := entry.sources[0].path)}
    names = {key: re.findall(r"[^\W_]+", default_code(Source(path))) for key, path in paths.items()}
    if len({path.parent.name for path in paths.values()}) > 1:
        names = {key: [paths[key].parent.name, *words] for key, words in names.items()}
    designs = []
    for index in range(min(map(len, names.values()), default=0)):
        for place in (index, -1 - index):
            design = {}
            for key, words in names.items():
                rest = list(words)
                condition = rest.pop(place)
                design[key] = "-".join(rest), condition
            if _is_paired(list(design.values())):
                designs.append(design)
    return min(designs, key=lambda each: len({group for _, group in each.values()}), default={})


def _is_paired(pairs: list[tuple[str, str]]) -> bool:
    """Whether there are more people than conditions, and nearly all are in more than one."""
    people, conditions = Counter(code for code, _ in pairs), {group for _, group in pairs}
    repeated = sum(count > 1 for count in people.values())
    is_unique = len(set(pairs)) == len(pairs)
    return is_unique and 2 <= len(conditions) < len(people) <= repeated / LEAST_SHARE_PAIRED


def suggested_groups(entries: Sequence[Entry]) -> dict[str, str]:
    """Suggest groups by entry id, from folders or else from words in names; empty if unclear."""
    paths = {entry.id: path for entry in entries if (path := entry.sources[0].path)}
    rules: list[Callable[[Path], list[str]]] = [
        lambda path: [path.parent.name],
        _words,
        lambda path: _words(path)[:1],
        lambda path: _words(path)[-1:],
    ]
    for rule in rules:
        groups = _without_shared_words({key: rule(path) for key, path in paths.items()})
        names = list(groups.values())
        if all(names) and 2 <= len(set(names)) <= len(names) / 2:
            return groups
    return {}


def _words(path: Path) -> list[str]:
    return re.findall(r"[^\W\d_]+", default_code(Source(path)))


def _without_shared_words(words: dict[str, list[str]]) -> dict[str, str]:
    """Drop the words that all names begin or end with, but never a name's last one."""
    for end, rest in ((0, slice(1, None)), (-1, slice(None, -1))):
        while (
            all(len(each) > 1 for each in words.values())
            and len({each[end] for each in words.values()}) == 1
        ):
            words = {key: each[rest] for key, each in words.items()}
    return {key: " ".join(each) for key, each in words.items()}
