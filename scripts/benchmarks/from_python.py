"""For the topic `packages`: `count INDEX FILE` or `hits INDEX PATTERN...`.

Prints the number of occurrences, and the seconds from opening the index to having them.
"""

import sys
import time
from pathlib import Path

import exsa


def main(job: str, index: str, *operands: str) -> None:
    patterns = Path(operands[0]).read_text().split() if job == "count" else operands
    start = time.perf_counter()
    if job == "count":
        total = sum(exsa.Index(index, memory="4G", threads=2).count(patterns))
    else:
        total = sum(1 for _ in exsa.Index(index, memory="64M", threads=2).find(patterns))
    print(total, f"{time.perf_counter() - start:.2f}")


main(*sys.argv[1:])
