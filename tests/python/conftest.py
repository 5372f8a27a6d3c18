"""ctest puts the built package on PYTHONPATH, and names the built command in EXSA."""

import os
import random
import subprocess

import pytest

import exsa


def random_bases(generator, length):
    return "".join(generator.choices("ACGT", k=length))


@pytest.fixture(scope="session")
def records():
    """Three related genomes of two records each, with shared pieces, a repeat and some N."""
    generator = random.Random(7)
    shared = [random_bases(generator, length) for length in (60, 45, 30)]
    return {
        (genome, f"{genome}{number}"): "".join(
            random_bases(generator, 300) + piece
            for piece in [shared[number], "NN", shared[2], shared[2]])
        for genome in ("one", "two", "three") for number in range(2)}


@pytest.fixture(scope="session")
def fasta_files(tmp_path_factory, records):
    folder = tmp_path_factory.mktemp("genomes")
    for (genome, name), letters in records.items():
        with open(folder / f"{genome}.fa", "a") as file:
            file.write(f">{name}\n{letters}\n")
    return [folder / f"{genome}.fa" for genome in ("one", "two", "three")]


@pytest.fixture(scope="session")
def index(fasta_files):
    return exsa.build(fasta_files, fasta_files[0].parent / "small.exsa", memory="32M")


@pytest.fixture(scope="session")
def long_fasta(tmp_path_factory):
    """Twenty million random bases."""
    path = tmp_path_factory.mktemp("long") / "long.fa"
    path.write_bytes(b">long\n" + random.Random(8).randbytes(20_000_000).translate(b"ACGT" * 64))
    return path


@pytest.fixture(scope="session")
def long_index(long_fasta):
    # Direct I/O starts STXXL's threads in this process.
    return exsa.build(long_fasta, long_fasta.with_suffix(".exsa"), memory="32M", direct_io=True)


@pytest.fixture
def command():
    """Runs the command, and returns the rows of its table."""
    def rows(*words):
        printed = subprocess.run([os.environ["EXSA"], *map(str, words)], check=True, text=True,
                                 stdout=subprocess.PIPE).stdout
        table = [line.split("\t") for line in printed.splitlines() if not line.startswith("#")]
        assert table
        return [tuple(int(cell) if cell.isdigit() else cell for cell in row) for row in table]
    return rows
