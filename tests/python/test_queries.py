"""Each query against brute force or the command."""

import collections
import os
import pickle

import numpy
import pytest

import exsa


def reverse_complement(letters):
    return letters[::-1].translate(str.maketrans("ACGT", "TGCA"))


def plain_hits(records, pattern, mismatches):
    for (_, name), letters in records.items():
        for start in range(len(letters) - len(pattern) + 1):
            site = letters[start:start + len(pattern)]
            errors, strand = min(
                (sum(a != b for a, b in zip(site, wanted)), strand)
                for wanted, strand in ((pattern, "+"), (reverse_complement(pattern), "-")))
            if errors <= mismatches and "N" not in site:
                yield exsa.Hit(pattern=pattern, record=name, start=start, end=start + len(pattern),
                               strand=strand, mismatches=errors)


@pytest.mark.parametrize("mismatches", [0, 1])
def test_find_and_count_equal_brute_force(index, records, mismatches):
    patterns = ["GATC", "ACCA", "TTGAC", "A" * 30, "AC"]
    expected = [list(plain_hits(records, pattern, mismatches)) for pattern in patterns]
    assert list(index.find(iter(patterns), mismatches=mismatches)) == sum(expected, [])
    assert list(index.find("ACCA", mismatches=mismatches)) == expected[1] != []
    assert index.count(patterns, mismatches=mismatches) == [len(hits) for hits in expected]
    assert index.count("ACCA", mismatches=mismatches) == len(expected[1])


def test_no_patterns_give_no_results(index):
    assert list(index.find([])) == list(index.mems([])) == index.count([]) == []


@pytest.mark.parametrize("options, flags", [
    ({"forward_only": True}, ["--forward"]),
    ({"max_hits": 2}, ["--max-hits", 2]),
    ({"mismatches": 2, "exact_start": 3}, ["-v", 2, "--exact-start", 3]),
    ({"mismatches": numpy.int64(2), "exact_end": 2}, ["-v", 2, "--exact-end", 2]),
])
def test_patterns_from_a_file_equal_the_command(index, command, tmp_path, options, flags):
    file = tmp_path / "patterns.fa"
    file.write_text(">first\nGATNC\n>second\nACRTT\n")
    words = ["find", index.path, "-q", file, "--iupac", *flags]
    assert [(hit.record, hit.start, hit.end, hit.pattern, hit.mismatches, hit.strand)
            for hit in index.find(file, iupac=True, **options)] == command(*words)
    assert index.count(file, iupac=True, **options) == [n for _, n in command(*words, "--count")]


@pytest.mark.parametrize("kind", ["mem", "mum", "smem", "mumreference"])
def test_mems_equal_the_command(index, records, command, tmp_path, kind):
    queries = [records["one", "one0"][250:700], reverse_complement(records["two", "two1"])]
    file = tmp_path / "queries.fa"
    file.write_text(f">q0\n{queries[0]}\n>q1\n{queries[1]}\n")
    mems = list(index.mems(file, kind=kind, min_length=12))
    paf = command("mems", index.path, file, "--kind", kind, "-l", 12)
    assert [(mem.query_name, mem.query_start, mem.query_end, mem.strand, mem.record, mem.start,
             mem.end, mem.length) for mem in mems] == [(r[0], *r[2:6], *r[7:10]) for r in paf]
    assert all(mem.query_name == f"q{mem.query}" for mem in mems)
    assert list(index.mems(queries, kind=kind, min_length=12)) == [
        mem._replace(query_name="") for mem in mems]
    assert {mem.strand for mem in index.mems(queries, kind=kind, forward_only=True)} == {"+"}


@pytest.mark.parametrize("query, options, flags", [
    ("common", {}, []),
    ("common", {"min_length": 10, "unique": True}, ["-l", 10, "--unique"]),
    ("common", {"min_length": 10, "min_genomes": 2}, ["-l", 10, "--min-genomes", 2]),
    ("common", {"genomes": ["one", "three"], "min_length": 9}, ["--genomes=one,three", "-l", 9]),
    ("common", {"absent_from": "two"}, ["--absent-from", "two"]),
    ("repeats", {}, []),
    ("repeats", {"supermaximal": True, "min_length": 11}, ["--supermaximal", "-l", 11]),
    ("repeats", {"min_length": 8, "min_count": 3, "max_count": 4},
     ["-l", 8, "--min-count", 3, "--max-count", 4]),
])
def test_shared_and_repeated_strings_equal_the_command(index, command, query, options, flags):
    assert [(place.match, place.length, place.genome, place.record, place.start, place.end,
             place.strand) for place in getattr(index, query)(**options)
            ] == command(query, index.path, *flags)


def test_kmers_equal_brute_force(index, records):
    counts = collections.Counter(letters[at:at + 7] for letters in records.values()
                                 for at in range(len(letters) - 6) if "N" not in letters[at:at + 7])
    assert [(kmer.letters, kmer.count) for kmer in index.kmers(7)] == sorted(counts.items())
    assert dict(index.kmers(7, min_count=2, max_count=3)) == {
        letters: count for letters, count in counts.items() if 2 <= count <= 3}


def test_arrays_are_those_of_the_text(tmp_path):
    (tmp_path / "word.fa").write_text(">word\nmississippi\n")
    index = exsa.build(str(tmp_path / "word.fa"), tmp_path / "word", alphabet="text")
    assert index.alphabet == "text"
    assert index.suffix_array().tolist() == [10, 7, 4, 1, 0, 9, 8, 6, 3, 5, 2]
    assert index.lcp_array(2, 6).tolist() == [1, 4, 0, 0]
    assert index.lcp_array(11).shape == (0,)
    assert index.suffix_array(0, 1).dtype == numpy.uint64


def test_records_genomes_and_letters(index, records):
    length = len(records["one", "one0"])
    assert [(record.genome, record.name) for record in index.records()] == list(records)
    assert list(index.records())[1] == exsa.Record("one1", "one", length - 15, length + 1)
    assert next(index.genomes()) == exsa.Genome("one", 2 * length - 15)
    assert index.extract("two1") == records["two", "two1"]
    assert index.extract("two1", 640, 660) == records["two", "two1"][640:660]


def test_build_takes_the_options_of_the_command(fasta_files, tmp_path):
    def genomes(paths, **options):
        index = exsa.build(paths, tmp_path / "x", force=True, **options)
        return [genome.name for genome in index.genomes()]

    assert genomes({"a": fasta_files[0], "b": fasta_files[1]}, both_strands=True) == ["a", "b"]
    assert exsa.Index(tmp_path / "x").both_strands
    assert genomes(fasta_files[0].parent.glob("t*.fa"), drop="three") == ["two"]
    assert genomes(fasta_files[0], genome_per_record=True) == ["one0", "one1"]
    (tmp_path / "pan.fa").write_text(">s#1\nACGT\n>t#1\nAC\n>t#1\nGG\n")
    assert genomes(tmp_path / "pan.fa", genome_delimiter="#", rename_duplicates=True) == ["s", "t"]


def test_names_of_any_bytes_come_back_and_can_be_used(tmp_path):
    path = tmp_path / os.fsdecode(b"g\xe9.fa")
    path.write_bytes(b">caf\xc3\xa9\nACGGT\n>caf\xe9\nTTGCA\n")
    index = exsa.build(path, tmp_path / os.fsdecode(b"\xff"))
    assert [record[:2] for record in index.records()] == [("café", "g\udce9"),
                                                          ("caf\udce9", "g\udce9")]
    assert [index.extract(record.name) for record in index.records()] == ["ACGGT", "TTGCA"]


def test_an_index_and_its_results_can_be_pickled(index):
    hits = list(index.find("GATC"))
    copy, same_hits = pickle.loads(pickle.dumps((index, hits)))
    assert list(copy.find("GATC")) == same_hits
    assert same_hits[0].record == "one0"
