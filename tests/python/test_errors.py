"""The library's errors and warnings, as Python's."""

import shutil

import pytest

import exsa


@pytest.mark.parametrize("call, kind, words", [
    (lambda index: index.find("AC!GT"), exsa.UsageError, "'!'"),
    (lambda index: index.find("ACGT", mismatches=7), exsa.UsageError, "mismatches cannot be 7"),
    (lambda index: index.find("ACGT", max_hits=-1), exsa.UsageError, "cannot be -1; give 0 or"),
    (lambda index: index.find("ACGT", max_hits=0), exsa.UsageError, "max_hits cannot be 0"),
    (lambda index: index.align("ACGT", gap_extend=0), exsa.UsageError, "gap_extend cannot be 0"),
    (lambda index: index.align("AC!T"), exsa.UsageError, "read 0: '!'"),
    (lambda index: index.align([("r", "ACGT", "II")]), exsa.UsageError, "qualities do not fit"),
    (lambda index: index.align(["A", "C"], ["G"]), exsa.UsageError, "2 reads and 1 mates"),
    (lambda index: index.match("ACGT", mismatches=4), exsa.UsageError, "mismatches cannot be 4"),
    (lambda index: index.mappability(9, mismatches=5), exsa.UsageError, "mismatches cannot be 5"),
    (lambda index: index.array("bwa"), exsa.UsageError, "one of 'sa', 'lcp', 'isa'"),
    (lambda index: index.count(["ACGT", 5]), TypeError, "patterns takes str, not int"),
    (lambda index: index.count(None), TypeError, "not NoneType"),
    (lambda index: index.kmers(2.5), TypeError, "k takes int, not float"),
    (lambda index: index.mems("ACGT", kind="mom"), exsa.UsageError, "one of 'mem', 'mum'"),
    (lambda index: index.common(genomes=["one", "twa"]), exsa.UsageError, "two"),
    (lambda index: index.common(min_genomes=4), exsa.UsageError, "min_genomes"),
    (lambda index: index.extract("options.fa"), exsa.UsageError, "options.fa"),
    (lambda index: index.extract("one7"), exsa.UsageError, "one7"),
    (lambda index: index.extract("one0", 5, 10**6), exsa.UsageError, "one0"),
    (lambda index: index.suffix_array(0, 10**15), exsa.UsageError, "end cannot be"),
    (lambda index: index.lcp_array(5, 4), exsa.UsageError, "give 5 or more"),
    (lambda index: exsa.Index(index.path, memory="lots"), ValueError, "a size such as"),
    (lambda index: exsa.Index(index.path, memory=1000), exsa.UsageError, 'use memory="32M" or'),
    (lambda index: exsa.Index(index.path / "absent"), exsa.BadIndexError, "absent"),
])
def test_a_bad_argument_is_refused_by_the_call_that_has_it(index, call, kind, words):
    with pytest.raises(kind) as caught:
        call(index)
    assert words in str(caught.value)
    assert "::" not in str(caught.value) and "options.m" not in str(caught.value)


def test_a_failed_build_says_why_and_keeps_the_older_index(fasta_files, tmp_path):
    exsa.build(fasta_files, tmp_path / "x")
    (tmp_path / "bad.fa").write_text(">a\nACGT\nAC!T\n")
    with pytest.raises(exsa.InputError, match=r"bad\.fa:3"):
        exsa.build(tmp_path / "bad.fa", tmp_path / "x", force=True)
    with pytest.raises(exsa.BadIndexError, match=" force"):
        exsa.build(fasta_files[0], tmp_path / "x")
    with pytest.raises(OSError, match="absent"):
        exsa.build(fasta_files, tmp_path / "y", scratch_directories=tmp_path / "absent")
    assert len(list(exsa.Index(tmp_path / "x").genomes())) == 3


def test_damage_is_an_error_and_no_wrong_result(index, tmp_path):
    copy = shutil.copytree(index.path, tmp_path / "copy")
    (copy / "sa").write_bytes(bytes((copy / "sa").stat().st_size))
    with pytest.raises(exsa.BadIndexError, match="sa"):
        exsa.Index(copy).suffix_array()


def test_a_warning_points_at_the_caller(index):
    with pytest.warns(exsa.ExsaWarning, match=" iupac") as caught:
        assert list(index.find("ACRT")) == []
    assert caught[0].filename == __file__
