"""Suffix and LCP arrays of genomes larger than memory, and exact queries on them.

    index = exsa.build(["one.fa.gz", "two.fa.gz"], "pair.exsa", memory="64M")
    for hit in index.find("GATTACA"):
        print(hit.record, hit.start, hit.strand)

Coordinates are 0-based and half-open, on the forward strand of a record.
"""

from ._build import build
from ._core import version as _version
from ._errors import BadIndexError, Error, ExsaWarning, InputError, IoError, UsageError
from ._index import Index
from ._results import (Alignment, Distance, Genome, GenomeCounts, Hit, Info, Kmer,
                       MatchingStatistic, Mem, Occurrence, PairLength, Period, Product,
                       ProfilePoint, ReadSummary, Record, Rotation, SpectrumPoint, TrackRun,
                       TreeNode)

__version__ = _version()

__all__ = [
    "Alignment", "BadIndexError", "Distance", "Error", "ExsaWarning", "Genome", "GenomeCounts",
    "Hit", "Index", "Info", "InputError", "IoError", "Kmer", "MatchingStatistic", "Mem",
    "Occurrence", "PairLength", "Period", "Product", "ProfilePoint", "ReadSummary", "Record",
    "Rotation", "SpectrumPoint", "TrackRun", "TreeNode", "UsageError", "build",
]

# Tracebacks, help() and pickles then give the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
