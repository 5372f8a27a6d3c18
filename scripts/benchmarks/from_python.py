"""For the topic `packages`: `count INDEX FILE` or `hits INDEX PATTERN...` prints a total."""

import sys
from pathlib import Path

import exsa


def total(job: str, index: str, *operands: str) -> int:
    if job == "count":
        patterns = Path(operands[0]).read_text().split()
        return sum(exsa.Index(index, memory="4G", threads=2).count(patterns))
    return sum(1 for _ in exsa.Index(index, memory="64M", threads=2).find(operands))


print(total(*sys.argv[1:]))
