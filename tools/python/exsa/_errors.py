"""The exceptions and warnings, and the way from the library's messages to them."""

import inspect
import logging
import re
import warnings


class Error(Exception):
    """The base of exsa's errors. The message is one line with the cause and the remedy."""


class UsageError(Error, ValueError):
    """An argument has a value that cannot work."""


class InputError(Error, ValueError):
    """A file of sequences or patterns cannot be read as it stands."""


class BadIndexError(Error):
    """An index is missing, unfinished, damaged or too new."""


class IoError(Error, OSError):
    """The operating system refused a file operation, or a disk is full."""


class ExsaWarning(UserWarning):
    """The input was odd, but the call went on."""


def reworded(message: str) -> str:
    """Turns advice such as `Resources::memory = 64M` into the keyword that has the field's name."""
    message = re.sub(r"\b(Resources::memory|max_disk) = (\d[\d.]*[BKMGTP])", r'\1="\2"', message)
    message = message.replace("PatternInput::file", "a pathlib.Path")
    # Only the library's own words change, and not a file that is named options.fa.
    message = re.sub(r"\boptions\.(k|mismatches|prefix|occurrences|genomes|[a-z]+_[a-z]+)\b", r"\1",
                     message.replace("options.in ", "in_ "))
    return re.sub(r"\b(?:Resources|AlignScores|[A-Z][a-z]+Options)::", "", message)


def warn(message: str) -> None:
    """Warns in the name of the nearest caller outside this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(reworded(message), ExsaWarning, stacklevel=level)


def note(message: str) -> None:
    """Logs what a command would print unless it is told to be quiet."""
    logging.getLogger("exsa").info("%s", reworded(message))
