"""An open index, and the questions about its own records and arrays."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterable, Iterator, Literal

from . import _core
from ._analyses import Analyses
from ._queries import PathName, Progress, Size, listed
from ._reads import ReadQueries
from ._results import Genome, Info, Period, Record, Rotation
from ._searches import Searches

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray


class Index(Searches, ReadQueries, Analyses):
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
        progress: Is called now and then on the thread that waits for a query, with its phase and
            the share that is done, from 0 to 1 or None. An exception in it stops the query.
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
        progress: Progress | None = None,
    ) -> None:
        self.__setstate__((Path(os.fsdecode(path)).absolute(), {
            "memory": memory, "threads": threads, "direct_io": direct_io, "max_disk": max_disk,
            "scratch_directories": listed(scratch_directories), "progress": progress}))

    # Pickling opens the index anew, so it can go to the workers of a process pool.
    def __getstate__(self) -> tuple[Path, dict[str, Any]]:
        return self._path, self._resources

    def __setstate__(self, state: tuple[Path, dict[str, Any]]) -> None:
        self._path, self._resources = state
        self._index = _core.OpenIndex(self._path, {"progress": None, **self._resources})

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
        return self._rows(Genome, "genomes", {})

    def records(self) -> Iterator[Record]:
        """The records, in the order of the input."""
        return self._rows(Record, "records", {})

    def extract(self, record: str, start: int = 0, end: int | None = None) -> str:
        """The named record's letters from `start` up to `end`, in upper case."""
        return self._index.extract(locals())

    def info(self) -> Info:
        """The sizes of the index."""
        return Info(*self._run("info", {})[0])

    def verify(self, *, full: bool = False) -> None:
        """Raises BadIndexError unless each byte is as written and, if `full`, each array right."""
        self._run("verify", locals())

    def periods(self) -> Iterator[Period]:
        """For each record, the shortest unit of which it is a whole number of copies."""
        return self._rows(Period, "periods", {})

    def rotations(self) -> Iterator[Rotation]:
        """For each record, where its smallest rotation starts."""
        return self._rows(Rotation, "rotations", {})

    def lce(self, pairs: Iterable[tuple[tuple[str, int], tuple[str, int]]]) -> list[int]:
        """For each two places (record, position), the letters that their suffixes share."""
        places = [{"record": record, "position": position}
                  for one, other in pairs for record, position in (one, other)]
        return [length for length, in self._run("lce", {"places": places})]

    def array(
        self, name: Literal["sa", "lcp", "isa", "bwt", "child", "text"], begin: int = 0,
        end: int | None = None,
    ) -> NDArray[Any]:
        """Entries of an array of `exsa dump`: uint8 for "bwt" and "text", and otherwise uint64.

        "isa" and "child" read a whole array of the index, so ask for a long range at once.
        """
        return self._index.array(locals())

    def suffix_array(self, begin: int = 0, end: int | None = None) -> NDArray[numpy.uint64]:
        """The text positions of the suffixes with ranks from `begin` up to `end`.

        The text has all records, each followed by one separator; `records` gives their offsets.
        On a both-strand index, its reverse complement follows.
        """
        return self.array("sa", begin, end)

    def lcp_array(self, begin: int = 0, end: int | None = None) -> NDArray[numpy.uint64]:
        """For the ranks from `begin` up to `end`, the letters shared with the suffix before."""
        return self.array("lcp", begin, end)
