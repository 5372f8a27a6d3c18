"""The analyses against brute force or the command."""

import collections
import os
import shutil

import pytest

import exsa


def kmers_of(records, k, genome=None):
    return collections.Counter(
        letters[start:start + k] for (own, _), letters in records.items() if genome in (None, own)
        for start in range(len(letters) - k + 1) if "N" not in letters[start:start + k])


def test_counts_of_kmers_equal_brute_force(index, records):
    counts = kmers_of(records, 6)
    each = [kmers_of(records, 6, genome.name) for genome in index.genomes()]
    assert dict(index.kmers_by_genome(6)) == {kmer: [own[kmer] for own in each] for kmer in counts}
    assert dict(index.histogram(6)) == collections.Counter(counts.values())
    some = sorted(counts)[::50]
    assert dict(index.count_by_genome(some, forward_only=True)) == {
        kmer: [own[kmer] for own in each] for kmer in some}
    by_name = {name: letters for (_, name), letters in records.items()}
    track = [(by_name[run.record][start:start + 6], run.value)
             for run in index.mappability(6) for start in range(run.start, run.end)]
    assert len(track) == sum(counts.values()) and dict(track) == counts

    pair = next(index.distances(6))
    one, two = set(each[0]), set(each[1])
    assert pair[:5] == ("one", "two", len(one & two), len(one), len(two))
    assert pair.jaccard == pytest.approx(len(one & two) / len(one | two))


def test_tables_equal_those_of_the_commands(index, command, records, fasta_files):
    def same(results, *words, columns=slice(None)):
        assert [tuple(row) for row in results] == [row[columns] for row in command(*words)]

    same(index.blocks(), "common", index.path, "--blocks", "--unique", "-l", 20, columns=slice(7))
    same(index.common_profile(), "common", index.path, "--profile")
    same(index.shortest_unique(), "mappability", index.path, "--shortest-unique")
    same(index.periods(), "period", index.path)
    assert [f">{name} offset={offset}" for name, offset in index.rotations()] == [
        row[0] for row in command("rotate", index.path) if row[0][0] == ">"]
    same((row[1:] for row in index.matstat(fasta_files[1])), "matstat", index.path, fasta_files[1])
    same([(index.substrings(of="two"),)], "substrings", index.path, "--of", "two")
    for name in ("isa", "child"):
        assert list(index.array(name, 3, 50)) == [
            row[-1] for row in command("dump", index.path, name)[3:50]]


def test_small_questions_have_the_plain_answers(index, records):
    letters = records["one", "one0"]
    other = records["two", "two0"]
    assert index.array("text", 0, 9).tobytes().decode() == letters[:9]
    assert index.array("bwt").size == index.info().suffixes
    assert index.info().bases == sum(map(len, records.values()))
    assert index.lce([(("one0", 300), ("two0", 300))]) == [
        len(os.path.commonprefix([letters[300:], other[300:]]))]
    assert [pair[:2] for pair in index.common_matrix() if pair.length >= 60] == [
        ("one", "two"), ("one", "three"), ("two", "three")]
    assert [node.label for node in index.tree(max_depth=1) if node.kind == "cut"] == list("ACGT")
    assert [row.length for row in index.matstat(letters[:30])][:3] == [30, 29, 28]
    reverse = letters[100:120][::-1].translate(str.maketrans("ACGT", "TGCA"))
    assert list(index.pcr({"p": (letters[10:30], reverse)})) == [
        exsa.Product("p", "one0", 10, 120, "+", 0)]
    assert list(index.pcr((letters[10:30], reverse), max_length=100)) == []


def test_report_and_verify(index, tmp_path):
    index.report(tmp_path / "page.html")
    assert "three" in (tmp_path / "page.html").read_text()
    index.verify(full=True)
    copy = shutil.copytree(index.path, tmp_path / "copy")
    (copy / "lcp").write_bytes(bytes((copy / "lcp").stat().st_size))
    with pytest.raises(exsa.BadIndexError, match="lcp"):
        exsa.Index(copy).verify()


def test_progress_rises_and_can_stop_a_call(long_index, fasta_files, tmp_path):
    shares = []
    exsa.Index(long_index.path, progress=lambda _, done: shares.append(done)).verify(full=True)
    assert len(shares) > 1 and shares == sorted(shares) and 0 <= shares[0] < shares[-1] <= 1

    def stop(phase, done):
        raise InterruptedError(phase)

    with pytest.raises(InterruptedError):
        exsa.build(fasta_files, tmp_path / "x", progress=stop)
