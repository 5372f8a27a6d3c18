"""What queries yield. A strand is "+" or "-", and a record is named as the commands name it."""

from __future__ import annotations

import os
from itertools import repeat
from typing import Any, Callable, Iterator, NamedTuple, Tuple, TypeVar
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


class GenomeCounts(NamedTuple):
    """A pattern or a k-mer, and its count in each genome of the index."""

    name: str
    counts: list[int]


class Product(NamedTuple):
    """A PCR product, with both primers. The strand is that of the forward one."""

    pair: str
    record: str
    start: int
    end: int
    strand: str
    mismatches: int


class MatchingStatistic(NamedTuple):
    """The longest match from a position. Only a query from a file has a name."""

    query: int
    query_name: str
    position: int
    length: int


class Alignment(NamedTuple):
    """An alignment of part of a read.

    `read` counts the reads or pairs from 0, and `mate` is 1 or 2 in a pair. The part counts along
    the read as it was sequenced. The CIGAR runs along the record, and leaves clipped ends out.
    `kind` is "primary", "supplementary" or "secondary".
    """

    read: int
    name: str
    mate: int
    read_start: int
    read_end: int
    record: str
    start: int
    end: int
    strand: str
    mapq: int
    cigar: str
    edit_distance: int
    score: int
    kind: str
    proper_pair: bool


class ReadSummary(NamedTuple):
    """What became of the reads. Each mate counts as one, and a tie has mapping quality 0."""

    reads: int
    mapped: int
    tied: int
    pairs: int
    proper_pairs: int


class ProfilePoint(NamedTuple):
    """The length of the longest string that at least so many genomes share."""

    genomes: int
    length: int


class PairLength(NamedTuple):
    """The length of the longest string that two genomes share."""

    first: str
    second: str
    length: int


class Distance(NamedTuple):
    """The distinct k-mers of two genomes. `distance` is that of Mash."""

    first: str
    second: str
    shared: int
    first_kmers: int
    second_kmers: int
    jaccard: float
    distance: float


class SpectrumPoint(NamedTuple):
    """How many distinct k-mers occur `count` times."""

    count: int  # type: ignore[assignment]  # It hides the method of tuples.
    kmers: int


class TrackRun(NamedTuple):
    """Consecutive positions of a record that have one value."""

    record: str
    start: int
    end: int
    value: int


class TreeNode(NamedTuple):
    """A node, with the ranks of its suffixes. `kind` is "root", "inner", "leaf" or "cut"."""

    number: int
    parent: int
    kind: str
    depth: int
    begin: int
    end: int
    label: str


class Period(NamedTuple):
    """A record is `copies` repetitions of its first `unit` letters."""

    record: str
    unit: int
    copies: int


class Rotation(NamedTuple):
    """The offset at which a record's smallest rotation starts."""

    record: str
    offset: int


class Info(NamedTuple):
    """`positions` count separators and any reverse strand, and `suffixes` only letters."""

    format_version: int
    genomes: int
    records: int
    bases: int
    positions: int
    suffixes: int
    bytes: int


Result = TypeVar("Result", bound=Tuple[Any, ...])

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
