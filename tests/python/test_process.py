"""What a call does to the process: memory, threads, signals and fork."""

import os
import signal
import subprocess
import sys
import threading
import time

import pytest

import exsa


def output_of(program, *arguments):
    return subprocess.run([sys.executable, "-c", program, *arguments], check=True, text=True,
                          stdout=subprocess.PIPE, timeout=120).stdout


def thread_count():
    return len(os.listdir("/proc/self/task"))


def test_ten_million_hits_take_bounded_memory(long_index):
    hits, growth = map(int, output_of("""
import exsa, re, sys
def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) << 10
before = peak()
hits = sum(1 for _ in exsa.Index(sys.argv[1], memory="32M").find("A"))
print(hits, peak() - before)""", long_index.path).split())
    letters = long_index.extract("long")
    assert hits == letters.count("A") + letters.count("T") > 9_900_000
    assert growth < 32 << 20


def test_dropping_or_closing_an_iterator_ends_its_call(long_index):
    before = thread_count()
    unread, begun = long_index.kmers(20), long_index.find("AC")
    next(begun)
    assert thread_count() >= before + 2
    del unread
    begun.close()
    # The kernel lists a thread for a moment after it has been joined.
    for _ in range(1000):
        if thread_count() > before:
            time.sleep(0.01)
    assert thread_count() == before


def test_python_ends_with_an_iterator_under_way(long_index):
    program = "import exsa, sys; hits = exsa.Index(sys.argv[1]).find('AC'); print(next(hits)[0])"
    assert output_of(program, long_index.path) == "AC\n"


def test_other_threads_run_during_a_call(index, tmp_path):
    # The call cannot end unless the thread that feeds it can run.
    os.mkfifo(tmp_path / "pipe")
    feeder = threading.Timer(0.1, (tmp_path / "pipe").write_text, [">a\nGATC\n"])
    feeder.start()
    assert index.count(tmp_path / "pipe") == [index.count("GATC")]
    feeder.join()


def test_ctrl_c_stops_a_build_which_then_resumes(long_fasta, long_index, tmp_path):
    def interrupt_once_begun():
        while not (tmp_path / "x.partial").exists():
            time.sleep(0.001)
        os.kill(os.getpid(), signal.SIGINT)

    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt_once_begun, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        exsa.build(long_fasta, tmp_path / "x", threads=1)
    signal.signal(signal.SIGINT, inherited)
    assert not (tmp_path / "x").exists()
    resumed = exsa.build(long_fasta, tmp_path / "x")
    assert (resumed.path / "checksums").read_bytes() == (long_index.path / "checksums").read_bytes()


def test_the_child_of_a_fork_can_use_scratch_disks_and_end(fasta_files, index, tmp_path):
    assert output_of("""
import exsa, os, sys
def count(name):
    return exsa.build(sys.argv[2:], sys.argv[1] + name, memory="32M", direct_io=True).count("AC")
count("/parent")
if os.fork() == 0:
    print(count("/child"))
else:
    print(os.wait()[1])""", tmp_path, *fasta_files) == f"{index.count('AC')}\n0\n"


@pytest.mark.parametrize("call", [
    "index.count(['ACGTACGTAC'] * 1000, mismatches=2)",
    "sum(1 for _ in index.kmers(20))",
    "index.extract('long', 0, 1000)",
    "exsa.build(sys.argv[2], sys.argv[3], force=True, memory='32M', direct_io=True)"])
def test_python_ends_while_a_daemon_thread_is_in_a_call(call, long_index, long_fasta, tmp_path):
    # The slow object keeps Python exiting for longer than the thread waits for the GIL.
    assert output_of(f"""
import exsa, sys, threading, time
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
def work():
    index = exsa.Index(sys.argv[1])
    while True:
        {call}
sys.slow = Slow()
threading.Thread(target=work, daemon=True).start()
time.sleep(0.3)
print("done")""", long_index.path, long_fasta, tmp_path / "x") == "done\n"


def test_an_iterator_stays_with_the_parent_of_a_fork(long_index):
    assert output_of("""
import exsa, os, sys
index = exsa.Index(sys.argv[1])
begun, unread, untouched = index.find("ACGTA"), index.find("ACGTA"), index.kmers(20)
next(begun)
if os.fork() == 0:
    for iterator in begun, unread:
        try:
            next(iterator)
        except exsa.UsageError as error:
            print("fork" in str(error))
    sys.exit()
print(os.wait()[1], 1 + sum(1 for _ in begun) == index.count("ACGTA"))""",
                     long_index.path) == "True\nTrue\n0 True\n"
