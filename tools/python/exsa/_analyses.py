"""Questions that pass over the whole index."""

from __future__ import annotations

from typing import Iterator

from ._queries import Names, PathName, Queries
from ._results import (Distance, GenomeCounts, Kmer, Occurrence, PairLength, ProfilePoint,
                       SpectrumPoint, TrackRun, TreeNode)


class Analyses(Queries):
    def common(
        self,
        *,
        min_length: int | None = None,
        min_genomes: int | None = None,
        unique: bool = False,
        genomes: Names = (),
        absent_from: Names = (),
    ) -> Iterator[Occurrence]:
        """The places of the longest strings that genomes share, on the strands that are indexed.

        Args:
            min_length: Ask for every maximal string of at least this length instead.
            min_genomes: A string occurs in at least so many genomes; by default, in all.
            unique: It occurs at most once in each.
            genomes: Compare only these; by default, all but those of `absent_from`.
            absent_from: It occurs in none of these.
        """
        return self._rows(Occurrence, "common", locals())

    def blocks(
        self, *, min_length: int | None = None, max_gap: int | None = None, genomes: Names = (),
        absent_from: Names = (),
    ) -> Iterator[Occurrence]:
        """The collinear blocks: chains of multi-MUMs that follow each other in every genome.

        Args:
            min_length: Of a multi-MUM; by default, 20.
            max_gap: Between two of a block; by default, 1,000.
            genomes, absent_from: As for `common`.
        """
        return self._rows(Occurrence, "blocks", locals())

    def common_profile(
        self, *, unique: bool = False, genomes: Names = (), absent_from: Names = (),
    ) -> Iterator[ProfilePoint]:
        """For each number of genomes from two up, the longest string that so many share."""
        return self._rows(ProfilePoint, "common_profile", locals())

    def common_matrix(self, *, genomes: Names = ()) -> Iterator[PairLength]:
        """For each two genomes, the length of the longest string that they share."""
        return self._rows(PairLength, "common_matrix", locals())

    def distances(
        self, k: int | None = None, *, genomes: Names = (), square: bool = False,
    ) -> Iterator[Distance]:
        """How close each two genomes are, by exact counts of their distinct k-mers.

        Args:
            k: By default, 21.
            square: Pair each genome with every genome, itself too, instead of each two once.
        """
        return self._rows(Distance, "distances", locals())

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
        return self._rows(Occurrence, "repeats", locals())

    def kmers(self, k: int, *, min_count: int = 1, max_count: int | None = None) -> Iterator[Kmer]:
        """The distinct k-mers and their counts, in sorted order.

        On a both-strand index, a k-mer and its reverse complement are one, spelled as the smaller.
        """
        return self._rows(Kmer, "kmers", locals())

    def kmers_by_genome(
        self, k: int, *, min_count: int = 1, max_count: int | None = None,
    ) -> Iterator[GenomeCounts]:
        """The same k-mers, with their count in each of the `genomes`."""
        return self._rows(GenomeCounts, "kmers_by_genome", locals())

    def histogram(
        self, k: int, *, min_count: int = 1, max_count: int | None = None,
        highest: int | None = None,
    ) -> Iterator[SpectrumPoint]:
        """How many distinct k-mers have each count. Those above `highest` (10,000) are pooled."""
        return self._rows(SpectrumPoint, "histogram", locals())

    def mappability(self, k: int, *, mismatches: int = 0) -> Iterator[TrackRun]:
        """How often the k-mer at each position occurs, with up to 4 mismatches.

        Its mappability is 1 over that value. Positions that start no k-mer are left out.
        """
        return self._rows(TrackRun, "mappability", locals())

    def shortest_unique(self) -> Iterator[TrackRun]:
        """The length of the shortest string at each position that occurs only there."""
        return self._rows(TrackRun, "shortest_unique", locals())

    def substrings(
        self, *, of: str | None = None, occurrences: int | None = None, in_: str | None = None,
        good_letters: str | None = None, max_bad: int = 0,
    ) -> int:
        """The number of distinct substrings of the forward strand.

        Args:
            of: Count only those of this genome.
            occurrences, in_: Count only those that occur exactly so often, in that genome.
            good_letters, max_bad: Count only those with at most so many other letters.
        """
        (high, low), = self._run("substrings", locals())
        return int(high << 64 | low)

    def tree(
        self, prefix: str = "", *, max_depth: int | None = None, max_label: int | None = None,
    ) -> Iterator[TreeNode]:
        """The nodes of the suffix tree from the top down, with children in sorted order.

        Args:
            prefix: Keep only the suffixes that start with this.
            max_depth: Keep only so many letters of each.
            max_label: Cut labels after so many letters; by default, 100.
        """
        return self._rows(TreeNode, "tree", locals())

    def report(
        self, output: PathName, *, k: int | None = None, min_length: int | None = None,
        reference: str | None = None,
    ) -> None:
        """Writes one HTML page of plots.

        Args:
            k: Of the spectrum and the distances.
            min_length: Of the multi-MUMs.
            reference: The genome of the synteny and the dot plots; by default, the first.
        """
        self._run("report", locals())
