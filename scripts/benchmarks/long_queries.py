"""Simulates long reads and assemblies, and scores their alignments.

    long_queries.py reads GENOME.fa NAME SEED RATE COUNT MEAN_LENGTH
    long_queries.py assembly GENOME.fa NAME SEED RATE
    long_queries.py pbsim GENOME.fa NAME < alignments.maf
    long_queries.py score NAME < alignments.paf
    long_queries.py variants GENOME.fa NAME SEED
    long_queries.py f1 NAME < calls.vcf

The first three write NAME.npz, with the origin of every 100th base, and the first two also NAME.fa.
An origin is a position in the joined records, negated on the reverse strand. `variants` plants
structural variants in NAME.fa, and lists them in NAME.tsv.
"""

import re
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]

SPACING = 100
TOLERANCE = 50
NEW = 0  # The origin of inserted sequence, which must stay unaligned.
UNJUDGED = 1  # That of a small insertion.
FIRST_POSITION = 1000


class Genome:
    def __init__(self, path: str) -> None:
        self.starts: dict[str, int] = {}
        parts = [b"N" * FIRST_POSITION]
        length = FIRST_POSITION
        for record in Path(path).read_bytes()[1:].split(b"\n>"):
            header, _, lines = record.partition(b"\n")
            self.starts[header.split()[0].decode()] = length
            parts.append(lines.replace(b"\n", b"").upper() + b"N")
            length += len(parts[-1])
        text = b"".join(parts)
        self.stretches = [found.span() for found in re.finditer(b"[ACGT]{1000,}", text)]
        self.codes = np.frombuffer(text.translate(bytes.maketrans(b"ACGT", b"\0\1\2\3")), np.uint8)


def turned(origins: Numbers) -> Numbers:
    return -origins[::-1]


def spell(genome: Genome, origins: Numbers, rate: float, gap_share: float,
          random: np.random.Generator) -> tuple[str, Numbers]:
    """The bases at these origins with small changes, and the origins of the result."""
    def draw(share: float) -> Numbers:
        return random.integers(len(origins), size=random.binomial(len(origins), share))

    copies = np.ones(len(origins), np.int64)
    deleted = draw(rate * gap_share / 2)
    while len(deleted):
        copies[deleted] = 0
        deleted = deleted[(random.random(len(deleted)) < 0.45) & (deleted + 1 < len(origins))] + 1
    inserted = draw(rate * gap_share / 2)
    copies[inserted] += random.geometric(0.55, len(inserted))
    origins = np.repeat(origins, copies)
    origins[1:][(origins[1:] == origins[:-1]) & (origins[1:] != NEW)] = UNJUDGED

    codes = genome.codes[np.abs(origins)].astype(np.int64)
    codes[origins < 0] ^= 3
    is_new = np.abs(origins) < FIRST_POSITION
    codes[is_new] = random.integers(4, size=int(is_new.sum()))
    substituted = draw(rate * (1 - gap_share))
    codes[substituted] ^= random.integers(1, 4, len(substituted))
    return np.frombuffer(b"ACGT", np.uint8)[codes].tobytes().decode(), origins


def save_origins(genome: Genome, name: str, origins: dict[str, Numbers]) -> None:
    starts = {f">{record}": np.array(start) for record, start in genome.starts.items()}
    np.savez(f"{name}.npz", **starts, **origins)


def write_queries(genome: Genome, name: str, queries: Iterable[Numbers], rate: float,
                  gap_share: float, random: np.random.Generator) -> None:
    marks = {}
    with open(f"{name}.fa", "w") as fasta:
        for number, query in enumerate(queries):
            oriented = turned(query) if random.random() < 0.5 else query
            bases, origins = spell(genome, oriented, rate, gap_share, random)
            fasta.write(f">q{number}\n{bases}\n")
            marks[f"q{number}"] = origins[::SPACING].copy()
    save_origins(genome, name, marks)


def reads(path: str, name: str, seed: str, rate: str, count: str, mean_length: str) -> None:
    genome, random = Genome(path), np.random.default_rng(int(seed))
    sizes = np.array([end - begin for begin, end in genome.stretches])

    def each() -> Iterator[Numbers]:
        for stretch in random.choice(len(sizes), int(count), p=sizes / sizes.sum()):
            length = min(sizes[stretch], 200 + int(random.gamma(2, int(mean_length) / 2)))
            begin = genome.stretches[stretch][0] + random.integers(sizes[stretch] - length + 1)
            yield np.arange(begin, begin + length)

    write_queries(genome, name, each(), float(rate), 0.6, random)


def rearranged(begin: int, end: int, spacing: int, kinds: list[str], random: np.random.Generator,
               ) -> Iterator[tuple[Numbers, tuple[str, int, int]]]:
    """Consecutive parts of a stretch. Each ends in a variant of 50 to 20,000 bases."""
    moved = np.arange(0)
    while begin < end:
        place = min(end, begin + 1000 + int(random.exponential(spacing)))
        kind, size = str(random.choice(kinds)), min(end - place, int(50 * 400 ** random.random()))
        changed = np.arange(place, place + size)
        parts = [np.arange(begin, place), moved]
        moved = changed if kind == "MOVE" else np.arange(0)
        if kind in ("INV", "INS"):
            parts.append(turned(changed) if kind == "INV" else np.full(size, NEW))
        begin = place if kind == "INS" else place + size
        yield np.concatenate(parts), (kind, place, size)


def assembly(path: str, name: str, seed: str, rate: str) -> None:
    genome, random = Genome(path), np.random.default_rng(int(seed))

    def each() -> Iterator[Numbers]:
        for begin, end in genome.stretches:
            parts = []
            for part, _ in rearranged(begin, end, 100_000, ["DEL", "INS", "INV", "MOVE"], random):
                parts.append(part)
                if random.random() < 1 / 50:
                    yield np.concatenate(parts)
                    parts = []
            if parts:
                yield np.concatenate(parts)

    write_queries(genome, name, each(), float(rate), 0.15, random)


def variants(path: str, name: str, seed: str) -> None:
    """For a genome of one record."""
    genome, random = Genome(path), np.random.default_rng(int(seed))
    planted = [part for begin, end in genome.stretches
               for part in rearranged(begin, end, 30_000, ["DEL", "INS", "INV"], random)]
    write_queries(genome, name, [np.concatenate([part for part, _ in planted])], 1e-3, 0.15, random)
    Path(f"{name}.tsv").write_text("".join(f"{kind}\t{place - FIRST_POSITION}\t{size}\n"
                                           for _, (kind, place, size) in planted if size >= 50))


def pbsim(path: str, name: str) -> None:
    """For a genome of one record."""
    genome, marks = Genome(path), {}
    rows = (line.split() for line in sys.stdin if line.startswith("s "))
    for (*_, start, _, _, _, text), (_, read, _, _, strand, _, bases) in zip(rows, rows):
        in_text, in_read = (np.frombuffer(row.encode(), np.uint8) != ord("-")
                            for row in (text, bases))
        positions = FIRST_POSITION + int(start) - 1 + np.cumsum(in_text)
        origins = np.where(in_text, positions, UNJUDGED)[in_read]
        marks[read] = (turned(origins) if strand == "-" else origins)[::SPACING]
    save_origins(genome, name, marks)


def score(name: str) -> None:
    """Prints the percentages of bases that are right and wrong at MAPQ 30, and the alignments."""
    saved = dict(np.load(f"{name}.npz"))
    right = {query: np.zeros(len(marks), bool) for query, marks in saved.items() if query[0] != ">"}
    wrong = alignments = 0
    for line in sys.stdin:
        query, _, begin, end, strand, record, _, start, _, _, _, quality, *tags = line.split()
        if "tp:A:S" in tags or int(quality) < 30:
            continue
        alignments += 1
        cigar = next(tag for tag in tags if tag.startswith("cg:Z:"))
        lengths = np.array(re.findall(r"\d+", cigar), np.int64)
        operations = np.frombuffer(re.sub(r"\d", "", cigar[5:]).encode(), np.uint8)
        columns = np.repeat(operations, lengths)
        positions = saved[f">{record}"] + int(start) - 1 + np.cumsum(columns != ord("I"))
        found = np.where(columns == ord("I"), NEW, positions)[columns != ord("D")]
        found = (turned(found) if strand == "-" else found)[-int(begin) % SPACING::SPACING]
        marks = slice(-(-int(begin) // SPACING), -(-int(end) // SPACING))
        is_judged = (found != NEW) & (np.abs(saved[query][marks]) != UNJUDGED)
        is_near = np.abs(found - saved[query][marks]) <= TOLERANCE
        right[query][marks] |= is_judged & is_near
        wrong += int((is_judged & ~is_near).sum())
    total = sum(int((np.abs(saved[query]) >= FIRST_POSITION).sum()) for query in right)
    placed = sum(int(marks.sum()) for marks in right.values())
    print(f"{100 * placed / total:.3f} {100 * wrong / total:.3f} {alignments}")


def f1(name: str) -> None:
    """A call is right if it has a variant's kind, its place within 500 and its size within 30%."""
    rows = [line.split() for line in Path(f"{name}.tsv").read_text().splitlines()]
    missed = {(kind, int(place), int(size)) for kind, place, size in rows}
    calls = 0
    for line in sys.stdin:
        if line.startswith("#"):
            continue
        fields = line.split("\t")
        facts = dict(fact.partition("=")[::2] for fact in fields[7].split(";"))
        calls += 1
        missed -= {(kind, place, size) for kind, place, size in missed
                   if kind == facts["SVTYPE"] and abs(place - int(fields[1])) <= 500
                   and abs(abs(int(facts["SVLEN"])) - size) <= 0.3 * size}
    print(f"{2 * (len(rows) - len(missed)) / (len(rows) + calls):.4f}")


COMMANDS: list[Callable[..., None]] = [reads, assembly, pbsim, score, variants, f1]

if __name__ == "__main__":
    {command.__name__: command for command in COMMANDS}[sys.argv[1]](*sys.argv[2:])
