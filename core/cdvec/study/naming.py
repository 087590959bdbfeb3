"""Participant codes and groups, worked out from files' names and folders."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from cdvec.study.model import Entry, Source, Study


def default_code(source: Source) -> str:
    return Path(source.name.removesuffix(".gz")).stem


def with_entries_added(study: Study, entries: Sequence[Entry]) -> Study:
    """Files of one name from different folders get different codes: a code is a person."""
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
    """Codes P01, P02 … that name nobody. Recordings that shared a code still do."""
    people = list(dict.fromkeys(entry.person for entry in study.entries))
    digits = max(len(str(len(people))), 2)
    codes = {person: f"P{number:0{digits}d}" for number, person in enumerate(people, start=1)}
    entries = (replace(entry, participant=codes[entry.person]) for entry in study.entries)
    return replace(study, entries=tuple(entries))


def suggested_groups(entries: Sequence[Entry]) -> dict[str, str]:
    """Groups by entry id, from folders or else from the words in files' names; empty if unclear."""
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
    """Drops the words that all names begin or end with, but never a name's last one."""
    for end, rest in ((0, slice(1, None)), (-1, slice(None, -1))):
        while (
            all(len(each) > 1 for each in words.values())
            and len({each[end] for each in words.values()}) == 1
        ):
            words = {key: each[rest] for key, each in words.items()}
    return {key: " ".join(each) for key, each in words.items()}
