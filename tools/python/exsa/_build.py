"""Making an index."""

from __future__ import annotations

from typing import Any, Iterable, Literal, Mapping

from . import _core
from ._index import Index
from ._queries import PathName, Progress, Size, listed


def build(
    paths: PathName | Iterable[PathName] | Mapping[str, PathName],
    index: PathName,
    *,
    both_strands: bool = False,
    alphabet: Literal["dna", "protein", "text"] = "dna",
    genome_per_record: bool = False,
    genome_delimiter: str | None = None,
    rename_duplicates: bool = False,
    drop: str | Iterable[str] = (),
    force: bool = False,
    memory: Size | None = None,
    threads: int | None = None,
    scratch_directories: PathName | Iterable[PathName] = (),
    direct_io: bool = False,
    max_disk: Size | None = None,
    progress: Progress | None = None,
) -> Index:
    """Builds the directory `index`, as `exsa build` does, and opens it with the same resources.

    The index appears only when it is complete. After Ctrl-C, an error or a kill, the same call
    resumes. If the index of these inputs exists, nothing is done.

    Args:
        paths: A FASTA file for each genome, plain or compressed. A mapping names the genomes. An
            index among them stands for its genomes.
        both_strands: Also index the reverse complement of each record.
        genome_per_record: Take each record, and not each file, as a genome.
        genome_delimiter: A record's genome is its name up to the last such character.
        rename_duplicates: Add _2, _3 and so on to record names that a genome repeats.
        drop: Genomes to leave out.
        force: Replace an index of other inputs, once the new one is complete.
        memory, threads, scratch_directories, direct_io, max_disk, progress: As for `Index`.
    """
    genomes: list[tuple[str, object]]
    if isinstance(paths, Mapping):
        genomes = list(paths.items())
    else:
        genomes = [("", path) for path in listed(paths)]
    resources: dict[str, Any] = {
        "memory": memory, "threads": threads, "scratch_directories": listed(scratch_directories),
        "direct_io": direct_io, "max_disk": max_disk, "progress": progress}
    _core.build(genomes, resources, locals())
    return Index(index, **resources)
