"""The keywords and sections of a VRPLIB file.

The `vrplib` package is not used: it ignores node numbers, knows two of the nine matrix formats, and stops
reading at a comment that contains "EOF".
"""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from solver.legs import Floats
from tasks.common.errors import InputError

_KEYWORD_LINE = re.compile(r"^[ \t]*([A-Za-z]\w*)[ \t]*:?(.*)$", re.MULTILINE)
_COMMENT_LINE = re.compile(r"^[ \t]*#.*$", re.MULTILINE)
_LARGEST = 1e13  # sums of larger numbers are no longer exact


@dataclass(frozen=True)
class Document:
    path: Path
    values: dict[str, str] = field(default_factory=dict)
    sections: dict[str, str] = field(default_factory=dict)

    def fault(self, text: str) -> InputError:
        return InputError(f"{self.path}: {text}")

    def choice(self, keyword: str, supported: tuple[str, ...], default: str = "") -> str:
        value = self.values.get(keyword, default).upper()
        if value not in supported:
            found = f"{value} is not supported" if value else "is missing"
            raise self.fault(f"{keyword} {found}. It should be one of {', '.join(supported)}.")
        return value

    def number(self, keyword: str, default: float | None = None) -> float:
        """The keyword's value, which is 0 or more. Without a default, the keyword is required."""
        if keyword not in self.values:
            if default is None:
                raise self.fault(f"{keyword} is missing.")
            return default
        text = self.values[keyword]
        if not _is_number(text) or float(text) < 0:
            raise self.fault(f"{keyword} should be a number from 0 to {_LARGEST:g}, but is {text!r}.")
        return float(text)

    def count(self, keyword: str) -> int:
        number = self.number(keyword)
        if number < 1 or not number.is_integer():
            raise self.fault(f"{keyword} should be a whole number above 0, but is {self.values[keyword]}.")
        return int(number)

    def numbers(self, section: str, *, signed: bool = False) -> Floats:
        """A section's numbers, however they are spread over lines."""
        if section not in self.sections:
            raise self.fault(f"{section} is missing.")
        words = self.sections[section].split()
        try:
            numbers = np.array(words, dtype=np.float64)
        except ValueError:
            numbers = np.array([np.nan])
        if not (np.abs(numbers) <= _LARGEST).all():
            word = next(word for word in words if not _is_number(word))
            raise self.fault(f"{section} holds {word[:40]!r}, which is not a number of at most {_LARGEST:g}.")
        if not signed and (numbers < 0).any():
            raise self.fault(f"{section} holds {numbers.min():g}, but nothing in it can be negative.")
        return numbers

    def per_node(self, section: str, width: int, *, signed: bool = False) -> Floats:
        """(nodes, width): a section whose lines start with a node's number, in the order of those."""
        return self._rows(section, "DIMENSION", "node", width, signed=signed)

    def per_vehicle(self, keyword: str, default: float | None = None) -> Floats:
        """A value for each of the VEHICLES from the keyword's section, or else the one value of all."""
        if f"{keyword}_SECTION" not in self.sections:
            return np.array([self.number(keyword, default)])
        if keyword in self.values:
            raise self.fault(f"{keyword} is given twice, once as a section.")
        return self._rows(f"{keyword}_SECTION", "VEHICLES", "vehicle", 1)[:, 0]

    def lists_per_vehicle(self, section: str) -> list[tuple[int, ...]]:
        """For each vehicle, the nodes that follow its number on its line, counted from 0."""
        self.numbers(section)
        size, count = self.count("DIMENSION"), self.count("VEHICLES")
        lines = [line.split() for line in self.sections[section].splitlines()]
        rows = sorted([float(word) for word in line] for line in lines if line)
        if len(rows) != count or any(row[0] != number for number, row in enumerate(rows, start=1)):
            raise self.fault(f"{section} should have one line for each vehicle from 1 to {count}.")
        for node in (node for row in rows for node in row[1:]):
            if not 1 <= node <= size or node % 1:
                raise self.fault(f"{section} names node {node:g}, but nodes go from 1 to {size}.")
        return [tuple(sorted({int(node) - 1 for node in row[1:]})) for row in rows]

    def has(self, keyword: str) -> bool:
        """As a value or as a section."""
        return keyword in self.values or f"{keyword}_SECTION" in self.sections

    def _rows(self, section: str, counter: str, noun: str, width: int, *, signed: bool = False) -> Floats:
        size, numbers = self.count(counter), self.numbers(section, signed=signed)
        if len(numbers) != size * (1 + width):
            raise self.fault(
                f"{section} should have {size} lines ({counter}) of {1 + width} numbers, "
                f"but has {len(numbers)} numbers in all."
            )
        rows = numbers.reshape(size, 1 + width)
        absent = np.setdiff1d(np.arange(1, size + 1), rows[:, 0])
        if len(absent):
            raise self.fault(
                f"{section} has no line for {noun} {absent[0]}. {noun.title()}s go from 1 to {size}."
            )
        return rows[np.argsort(rows[:, 0]), 1:]


def read_document(path: Path) -> Document:
    document = Document(path)
    preamble, *parts = _KEYWORD_LINE.split(_COMMENT_LINE.sub("", _read_text(path)))
    if preamble.strip() or not parts:
        raise document.fault("this is not a VRPLIB file, which starts with lines such as 'DIMENSION : 32'.")
    for word, rest, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        keyword = word.upper()
        if keyword == "EOF":
            break
        if keyword != "COMMENT" and (keyword in document.values or keyword in document.sections):
            raise document.fault(f"{keyword} is given twice.")
        if keyword.endswith("_SECTION"):
            document.sections[keyword] = rest + body
        elif body.strip():
            raise document.fault(f"the lines after {word[:40]!r} belong to no section.")
        else:
            document.values[keyword] = rest.strip().strip('"')
    return document


def _read_text(path: Path) -> str:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return content.decode("utf-16" if is_wide else "utf-8-sig", errors="replace").replace("\r", "\n")


def _is_number(word: str) -> bool:
    try:
        return abs(float(word)) <= _LARGEST
    except ValueError:
        return False
