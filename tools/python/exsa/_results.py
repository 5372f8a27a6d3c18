"""What queries yield. A strand is "+" or "-", and a record is named as the commands name it."""

from __future__ import annotations

import os
from itertools import repeat
from typing import Any, Callable, Iterator, NamedTuple, TypeVar
from weakref import WeakKeyDictionary

from ._core import Stream


class Genome(NamedTuple):
    """A genome of the index, and the length of all its records together."""

    name: str
    length: int


class Record(NamedTuple):
    """A sequence of the index. It starts at `offset` of the text that the suffix array sorts."""

    name: str
    genome: str
    length: int
    offset: int


class Hit(NamedTuple):
    """An occurrence of a pattern. `pattern` is the pattern itself, or its name in a file."""

    pattern: str
    record: str
    start: int
    end: int
    strand: str
    mismatches: int


class Mem(NamedTuple):
    """A maximal exact match. `query` counts from 0, and only a query from a file has a name."""

    query: int
    query_name: str
    query_start: int
    query_end: int
    record: str
    start: int
    end: int
    strand: str
    length: int


class Occurrence(NamedTuple):
    """One place of a shared or repeated string. All its places have one `match`, from 1 up."""

    match: int
    length: int
    genome: str
    record: str
    start: int
    end: int
    strand: str


class Kmer(NamedTuple):
    """A k-mer, and how often it occurs."""

    letters: str
    count: int  # type: ignore[assignment]  # It hides the method of tuples.


Result = TypeVar("Result", Genome, Record, Hit, Mem, Occurrence, Kmer)

_batches: WeakKeyDictionary[Stream, list[tuple[Any, ...]]] = WeakKeyDictionary()


def _drop_inherited_rows() -> None:
    """Makes the next step of each iterator ask its stream, which refuses the child of a fork."""
    for batch in _batches.values():
        batch.clear()


os.register_at_fork(after_in_child=_drop_inherited_rows)


def results(kind: type[Result], stream: Stream) -> Iterator[Result]:
    """Waits for the first batch, so that a bad argument is refused by the call that has it."""
    # Unlike kind(*row), this runs no Python code for each row.
    make: Callable[..., Result] = tuple.__new__

    def unpack(batch: list[tuple[Any, ...]]) -> Iterator[Result]:
        try:
            while True:
                yield from map(make, repeat(kind), batch)
                batch[:] = stream.next_batch()
                if not batch:
                    return
        finally:
            stream.close()

    try:
        return unpack(_batches.setdefault(stream, stream.next_batch()))
    except BaseException:
        # The traceback may keep the stream alive for long, as in a notebook.
        stream.close()
        raise
