"""Looking patterns, primers and long sequences up."""

from __future__ import annotations

import os
from typing import Iterable, Iterator, Literal, Mapping, overload

from ._queries import Queries, Sequences
from ._results import GenomeCounts, Hit, MatchingStatistic, Mem, Product


class Searches(Queries):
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
        return self._rows(Hit, "find", locals())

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
        counts = self._index.count(locals())
        return counts[0] if isinstance(patterns, (str, bytes)) else counts

    def count_by_genome(
        self,
        patterns: Sequences,
        *,
        mismatches: int = 0,
        iupac: bool = False,
        exact_start: int = 0,
        exact_end: int = 0,
        forward_only: bool = False,
        max_hits: int | None = None,
    ) -> Iterator[GenomeCounts]:
        """For each pattern, how many hits `find` would give in each of the `genomes`."""
        return self._rows(GenomeCounts, "count_by_genome", locals())

    def pcr(
        self,
        primers: tuple[str, str] | Mapping[str, tuple[str, str]] | os.PathLike[str],
        *,
        mismatches: int = 0,
        exact_end: int = 0,
        max_length: int | None = None,
    ) -> Iterator[Product]:
        """The products of primer pairs, by pair, record, start and end.

        Args:
            primers: The forward and the reverse one, from 5' to 3'; a mapping from names to such
                pairs; or the `pathlib.Path` of a table.
            mismatches: Up to 6 in each primer.
            exact_end: Allow no mismatch in so many last letters of each.
            max_length: Of a product; by default, 5,000.
        """
        arguments = dict(locals())
        if not isinstance(primers, os.PathLike):
            pairs = primers.items() if isinstance(primers, Mapping) else [("", primers)]
            arguments["primers"] = [
                text for name, (forward, reverse) in pairs for text in (name, forward, reverse)]
        return self._rows(Product, "pcr", arguments)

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
        return self._rows(Mem, "mems", locals())

    def matstat(
        self, queries: Sequences, *, forward_only: bool = False,
    ) -> Iterator[MatchingStatistic]:
        """For each position of each query, the length of the longest match that starts there."""
        return self._rows(MatchingStatistic, "matstat", locals())
