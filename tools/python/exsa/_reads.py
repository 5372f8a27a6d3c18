"""Aligning and matching reads."""

from __future__ import annotations

import os
from typing import Any, Iterable, Iterator, Literal, Optional, Tuple, Union, overload

from ._errors import UsageError
from ._queries import PathName, Queries
from ._results import Alignment, ReadSummary

# Its bases; or its name and bases, and perhaps its qualities, as mappy.fastx_read yields them.
Read = Union[str, Tuple[str, str], Tuple[str, str, Optional[str]]]
Reads = Union[str, Iterable[Read], "os.PathLike[str]"]
Orientation = Literal["fr", "rf", "ff"]


def _fields(reads: Reads) -> list[list[str]]:
    """The name, the bases and the qualities of each read in memory."""
    if isinstance(reads, os.PathLike):
        raise UsageError("give reads and mates both as files, or both in memory")
    rows: list[list[str]] = []
    for read in [reads] if isinstance(reads, (str, bytes)) else reads:
        name, bases, *rest = ("", read) if isinstance(read, (str, bytes)) else read
        rows.append([name, bases, rest and rest[0] or ""])
    return rows


def _flattened(reads: Reads, mates: Reads | None) -> list[str]:
    """The five fields of each of the library's SequencedReads."""
    firsts = _fields(reads)
    seconds = [["", "", ""]] * len(firsts) if mates is None else _fields(mates)
    if len(firsts) != len(seconds):
        raise UsageError(f"there are {len(firsts)} reads and {len(seconds)} mates; give as many")
    return [text for first, second in zip(firsts, seconds) for text in first + second[1:]]


class ReadQueries(Queries):
    def _map(self, query: str, arguments: dict[str, Any]) -> Iterator[Alignment] | ReadSummary:
        reads, mates = arguments["reads"], arguments["mates"]
        if not isinstance(reads, os.PathLike) or not isinstance(mates, (os.PathLike, type(None))):
            arguments = {**arguments, "reads": _flattened(reads, mates)}
        if arguments["output"] is None:
            return self._rows(Alignment, query, arguments)
        return ReadSummary(*self._run(query, arguments)[0])

    @overload
    def align(self, reads: Reads, mates: Reads | None = ..., *, output: None = ...,
              **options: Any) -> Iterator[Alignment]: ...

    @overload
    def align(self, reads: Reads, mates: Reads | None = ..., *, output: PathName,
              **options: Any) -> ReadSummary: ...

    def align(  # type: ignore[misc]  # The overloads leave the options to this signature.
        self,
        reads: Reads,
        mates: Reads | None = None,
        *,
        output: PathName | None = None,
        interleaved: bool = False,
        trim5: int = 0,
        trim3: int = 0,
        bam: bool = False,
        read_group: str | None = None,
        copy_comments: bool = False,
        secondary: int = 0,
        insert_size: tuple[float, float] | None = None,
        orientation: Orientation | None = None,
        hi_c: bool = False,
        soft_clip_supplementary: bool = False,
        match: int | None = None,
        mismatch: int | None = None,
        gap_open: int | None = None,
        gap_extend: int | None = None,
        clip: int | None = None,
        unpaired: int | None = None,
        least: int | None = None,
        kind: str | None = None,
        long_gap_open: int | None = None,
        long_gap_extend: int | None = None,
        one_to_one: bool = False,
        format: str | None = None,
        eqx: bool | None = None,
        cs: bool = False,
        dot_plot: PathName | None = None,
    ) -> Iterator[Alignment] | ReadSummary:
        """Aligns reads or contigs with gaps and clipping. An unmapped read yields nothing.

        Args:
            reads: The bases of one; many, each as bases or as (name, bases[, qualities]); or the
                `pathlib.Path` of FASTQ, FASTA, SAM or BAM. Many in one call are far faster, and
                show the insert size.
            mates: The second reads of pairs, in the same form.
            output: Write SAM here, or BAM or PAF as the name says, and return a summary instead.
            interleaved: The file of reads holds pairs.
            trim5, trim3: Bases to cut off the start and the end of each read.
            bam, read_group, copy_comments, soft_clip_supplementary: For an output, as the command's
                --bam, -R, --copy-comments and -Y.
            secondary: Also give up to so many other good places.
            insert_size, orientation: The library's mean and deviation, in place of an estimate.
            hi_c: Place mates apart, and make the 5' part of a split read primary.
            match, mismatch, gap_open, gap_extend, clip, unpaired: The scores; by default, those of
                the kind, which for short reads are bwa's.
            least: The least score to report.
            kind: "short", "ont", "hifi", "assembly" or minimap2's name; by default, what the
                leading reads suggest.
            long_gap_open, long_gap_extend: For long queries, the second cost of a gap.
            one_to_one: Cover no base of the reference twice with an assembly.
            format, eqx, cs: For an output, as the command's --format, --eqx and --cs.
            dot_plot: Also draw the alignments of long queries in this SVG file.
        """
        return self._map("align", locals())

    @overload
    def match(self, reads: Reads, mates: Reads | None = ..., *, output: None = ...,
              **options: Any) -> Iterator[Alignment]: ...

    @overload
    def match(self, reads: Reads, mates: Reads | None = ..., *, output: PathName,
              **options: Any) -> ReadSummary: ...

    def match(  # type: ignore[misc]  # The overloads leave the options to this signature.
        self,
        reads: Reads,
        mates: Reads | None = None,
        *,
        output: PathName | None = None,
        interleaved: bool = False,
        trim5: int = 0,
        trim3: int = 0,
        bam: bool = False,
        read_group: str | None = None,
        copy_comments: bool = False,
        mismatches: int = 0,
        max_hits: int | None = 1,
        spread_ties: bool = False,
        forward_only: bool = False,
        min_insert: int | None = None,
        max_insert: int | None = None,
        orientation: Orientation = "fr",
        allow_contain: bool = False,
    ) -> Iterator[Alignment] | ReadSummary:
        """Matches whole reads without gaps, and misses no hit. Other arguments are as `align`'s.

        Args:
            mismatches: Up to 3 in each read.
            max_hits: The best so many of each read or pair, or None for all.
            spread_ties: Let a hash of the read pick among its best hits.
            forward_only: Take reads and pairs to be of the forward strand.
            min_insert, max_insert: Limits on the span of a pair; by default, 0 and 500.
            allow_contain: A mate may lie within the other.
        """
        return self._map("match", locals())
