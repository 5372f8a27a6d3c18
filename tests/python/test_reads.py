"""align and match against the commands."""

import random
import re
import subprocess

import pytest

import exsa


def reverse_complement(letters):
    return letters[::-1].translate(str.maketrans("ACGT", "TGCA"))


@pytest.fixture
def pairs(records):
    """Mates of 70 bases from each record. The first has a mismatch, or lacks three bases."""
    firsts, seconds = [], []
    for (_, name), letters in records.items():
        for start in (5, 400):
            first = letters[start:start + 30] + ("N" if start == 5 else "")
            first += letters[start + 31 + start % 3 * 2 % 4:][:39]
            firsts.append((f"{name}.{start}", first))
            seconds.append((f"{name}.{start}", reverse_complement(letters[start + 150:][:70])))
    return firsts, seconds


def fasta(path, reads):
    path.write_text("".join(f">{name}\n{bases}\n" for name, bases in reads))
    return path


@pytest.mark.parametrize("query, options, flags", [
    ("align", {"mismatch": 3}, ["-B", 3]), ("match", {"mismatches": 1}, ["-v", 1])])
def test_reads_in_memory_and_in_files_give_the_lines_of_the_command(
        index, pairs, command, tmp_path, query, options, flags):
    files = [fasta(tmp_path / f"{number}.fa", reads) for number, reads in enumerate(pairs)]
    lines = [row for row in command(query, index.path, *files, *flags) if row[0][0] != "@"]
    hits = list(getattr(index, query)(*pairs, **options))
    assert [(hit.name, hit.mate, hit.record, hit.start + 1, hit.mapq, hit.cigar, hit.proper_pair)
            for hit in hits] == [
        (row[0], row[1] >> 6 & 3, *row[2:5], re.sub(r"\d+[SH]", "", row[5]), bool(row[1] & 2))
        for row in lines if not row[1] & 4]
    assert any("D" in hit.cigar for hit in hits) == (query == "align")
    assert list(getattr(index, query)(*files, **options)) == hits

    for source in (files, pairs):
        summary = getattr(index, query)(*source, output=tmp_path / "out.bam", **options)
        assert (summary.reads, summary.mapped) == (len(lines), len(hits))
        written = subprocess.check_output(["samtools", "view", tmp_path / "out.bam"], text=True)
        assert written.splitlines() == ["\t".join(map(str, row)) for row in lines]


def test_one_read_gives_hits_with_named_fields(index, records):
    read = reverse_complement(records["two", "two1"][100:200]) + "N" * 10
    assert list(index.align(read.lower())) == [exsa.Alignment(
        read=0, name="0", mate=0, read_start=0, read_end=100, record="two1", start=100, end=200,
        strand="-", mapq=60, cigar="100M", edit_distance=0, score=100, kind="primary",
        proper_pair=False)]
    assert list(index.align([])) == list(index.align("N" * 50)) == []


def test_a_long_query_can_score_below_zero(tmp_path):
    genome = "".join(random.Random(1).choices("ACGT", k=20_000))
    index = exsa.build([fasta(tmp_path / "long.fa", [("one", genome)])], tmp_path / "long.exsa")
    read = genome[:2000] + genome[12_000:14_000]
    [found] = index.align(reverse_complement(read), kind="map-hifi", long_gap_open=30)
    assert (found.start, found.end, found.strand, found.mapq) == (0, 14_000, "-", 60)
    assert re.fullmatch(r"\d+M10000D\d+M", found.cigar)
    assert found.score == 4000 - 30 - 10_000

    index.align(read, output=tmp_path / "out", format="paf", cs=True, dot_plot=tmp_path / "a.svg")
    assert "\tcs:Z::" in (tmp_path / "out").read_text()
    assert (tmp_path / "a.svg").read_text().startswith("<svg")
