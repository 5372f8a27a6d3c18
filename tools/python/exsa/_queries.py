"""What the groups of an index's methods share."""

from __future__ import annotations

import os
from typing import Any, Callable, Iterable, Iterator, Optional, Union

from . import _core
from ._results import Result, results

PathName = Union[str, "os.PathLike[str]"]
Size = Union[int, str]
# A str is a sequence, so a file must be given as a path object.
Sequences = Union[str, Iterable[str], "os.PathLike[str]"]
Names = Union[str, Iterable[str]]
Progress = Callable[[str, Optional[float]], object]


def listed(paths: PathName | Iterable[PathName]) -> list[PathName]:
    return [paths] if isinstance(paths, (str, bytes, os.PathLike)) else list(paths)


class Queries:
    """A method hands its `locals()` to the extension, which fills the library's options by name.

    None leaves an option at the library's default, and the library checks the values.
    """

    _index: _core.OpenIndex

    def _rows(self, kind: type[Result], query: str, arguments: dict[str, Any]) -> Iterator[Result]:
        return results(kind, self._index.start(query, arguments))

    def _run(self, query: str, arguments: dict[str, Any]) -> list[tuple[Any, ...]]:
        """Waits for the end of the query, and returns its rows."""
        return list(self._rows(tuple, query, arguments))
