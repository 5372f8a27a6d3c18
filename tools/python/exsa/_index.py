"""An open index, and its queries."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterable, Iterator, Literal, Union, overload

from . import _core
from ._results import Genome, Hit, Kmer, Mem, Occurrence, Record, results

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

PathName = Union[str, "os.PathLike[str]"]
Size = Union[int, str]
# A str is a sequence, so a file must be given as a path object.
Sequences = Union[str, Iterable[str], "os.PathLike[str]"]


def listed(paths: PathName | Iterable[PathName]) -> list[PathName]:
    return [paths] if isinstance(paths, (str, bytes, os.PathLike)) else list(paths)


class Index:
    """An index on disk. It holds next to no memory, and threads can share it.

    A query works in the background while its results are taken, and stays only a batch ahead.
    Dropping its iterator stops it. Each query that is under way has the resources to itself.

    Args:
        path: The directory that `build` made.
        memory: The budget of a query, in bytes or as "64M", and at least "32M". Python's own
            memory comes on top. By default it follows the job's limit.
        threads: By default, the job's processors.
        scratch_directories: For temporary files, one for each disk. By default a query uses
            TMPDIR, and a build works beside its index.
        direct_io: Keep temporary files out of the page cache.
        max_disk: A limit on temporary files, in bytes or as "10G".
    """

    def __init__(
        self,
        path: PathName,
        *,
        memory: Size | None = None,
        threads: int | None = None,
        scratch_directories: PathName | Iterable[PathName] = (),
        direct_io: bool = False,
        max_disk: Size | None = None,
    ) -> None:
        self.__setstate__((Path(os.fsdecode(path)).absolute(), {
            "memory": memory, "threads": threads, "direct_io": direct_io, "max_disk": max_disk,
            "scratch_directories": listed(scratch_directories)}))

    # Pickling opens the index anew, so it can go to the workers of a process pool.
    def __getstate__(self) -> tuple[Path, dict[str, Any]]:
        return self._path, self._resources

    def __setstate__(self, state: tuple[Path, dict[str, Any]]) -> None:
        self._path, self._resources = state
        self._index = _core.OpenIndex(self._path, self._resources)

    def __repr__(self) -> str:
        return f"exsa.Index({str(self._path)!r})"

    @property
    def path(self) -> Path:
        """The index's directory."""
        return self._path

    @property
    def alphabet(self) -> str:
        """One of "dna", "protein" and "text"."""
        return self._index.alphabet()

    @property
    def both_strands(self) -> bool:
        """Whether the reverse strand is indexed too. Searches cover it in either case."""
        return self._index.both_strands()

    def genomes(self) -> Iterator[Genome]:
        """The genomes, in the order of the input."""
        return results(Genome, self._index.genomes())

    def records(self) -> Iterator[Record]:
        """The records, in the order of the input."""
        return results(Record, self._index.records())

    def extract(self, record: str, start: int = 0, end: int | None = None) -> str:
        """The named record's letters from `start` up to `end`, in upper case."""
        return self._index.extract(record=record, start=start, end=end)

    def find(
        self,
        patterns: Sequences,
        *,
        mismatches: int = 0,
        iupac: bool = False,
        exact_start: int = 0,
        exact_end: int = 0,
        forward_only: bool = False,
        max_hits: int | None = None,
    ) -> Iterator[Hit]:
        """The occurrences of patterns on either strand, by pattern, record and start.

        A site that matches on both strands comes once: with fewer mismatches, or as "+" on a tie.

        Args:
            patterns: One, many, or the `pathlib.Path` of a file of them. Many are searched
                together, which is far faster than a call for each.
            mismatches: Up to 6, in DNA.
            iupac: Let ambiguity codes such as R and N stand for their bases.
            exact_start, exact_end: Allow no mismatch in so many first or last letters.
            forward_only: Leave out the reverse strand.
            max_hits: Keep only the first so many of each pattern.
        """
        return results(Hit, self._index.find(
            patterns=patterns, mismatches=mismatches, iupac=iupac, exact_start=exact_start,
            exact_end=exact_end, forward_only=forward_only, max_hits=max_hits))

    @overload
    def count(  # type: ignore[misc]  # A str is an iterable of str too.
        self, patterns: str, *, mismatches: int = ..., iupac: bool = ..., exact_start: int = ...,
        exact_end: int = ..., forward_only: bool = ..., max_hits: int | None = ...,
    ) -> int: ...

    @overload
    def count(
        self, patterns: Iterable[str] | os.PathLike[str], *, mismatches: int = ...,
        iupac: bool = ..., exact_start: int = ..., exact_end: int = ..., forward_only: bool = ...,
        max_hits: int | None = ...,
    ) -> list[int]: ...

    def count(
        self,
        patterns: Sequences,
        *,
        mismatches: int = 0,
        iupac: bool = False,
        exact_start: int = 0,
        exact_end: int = 0,
        forward_only: bool = False,
        max_hits: int | None = None,
    ) -> int | list[int]:
        """How many hits `find` would give: a number for one pattern, and a list for many."""
        counts = self._index.count(
            patterns=patterns, mismatches=mismatches, iupac=iupac, exact_start=exact_start,
            exact_end=exact_end, forward_only=forward_only, max_hits=max_hits)
        return counts[0] if isinstance(patterns, (str, bytes)) else counts

    def mems(
        self,
        queries: Sequences,
        *,
        kind: Literal["mem", "mum", "smem", "mumreference"] = "mem",
        min_length: int = 20,
        forward_only: bool = False,
    ) -> Iterator[Mem]:
        """The exact matches that cannot be extended, by query, strand and place in the query.

        Args:
            queries: One sequence, many, or the `pathlib.Path` of FASTA, FASTQ, SAM or BAM.
            kind: A "mum" occurs once in the index and once on its strand of the query, and
                "mumreference" asks only the former. An "smem" lies inside no longer match.
            forward_only: Leave out the reverse complement of each query.
        """
        return results(Mem, self._index.mems(
            queries=queries, kind=kind, min_length=min_length, forward_only=forward_only))

    def common(
        self,
        *,
        min_length: int | None = None,
        min_genomes: int | None = None,
        unique: bool = False,
        genomes: str | Iterable[str] = (),
        absent_from: str | Iterable[str] = (),
    ) -> Iterator[Occurrence]:
        """The places of the longest strings that genomes share, on the strands that are indexed.

        Args:
            min_length: Ask for every maximal string of at least this length instead.
            min_genomes: A string occurs in at least so many genomes; by default, in all.
            unique: It occurs at most once in each.
            genomes: Compare only these; by default, all but those of `absent_from`.
            absent_from: It occurs in none of these.
        """
        return results(Occurrence, self._index.common(
            min_length=min_length, min_genomes=min_genomes, unique=unique, genomes=genomes,
            absent_from=absent_from))

    def repeats(
        self,
        *,
        min_length: int | None = None,
        supermaximal: bool = False,
        min_count: int = 2,
        max_count: int | None = None,
    ) -> Iterator[Occurrence]:
        """The places of the longest repeats, on the strands that are indexed.

        Args:
            min_length: Ask for every maximal repeat of at least this length instead.
            supermaximal: Ask for those that are part of no longer repeat.
            min_count, max_count: Bounds on the number of occurrences.
        """
        return results(Occurrence, self._index.repeats(
            min_length=min_length, supermaximal=supermaximal, min_count=min_count,
            max_count=max_count))

    def kmers(self, k: int, *, min_count: int = 1, max_count: int | None = None) -> Iterator[Kmer]:
        """The distinct k-mers and their counts, in sorted order.

        On a both-strand index, a k-mer and its reverse complement are one, spelled as the smaller.
        """
        return results(Kmer, self._index.kmers(k=k, min_count=min_count, max_count=max_count))

    def suffix_array(self, begin: int = 0, end: int | None = None) -> NDArray[numpy.uint64]:
        """The text positions of the suffixes with ranks from `begin` up to `end`.

        The text has all records, each followed by one separator; `records` gives their offsets.
        On a both-strand index, its reverse complement follows.
        """
        return self._index.array(array="sa", begin=begin, end=end)

    def lcp_array(self, begin: int = 0, end: int | None = None) -> NDArray[numpy.uint64]:
        """For the ranks from `begin` up to `end`, the letters shared with the suffix before."""
        return self._index.array(array="lcp", begin=begin, end=end)
