"""Mend the quoting of a text file where a CSV parser would misread it."""

import re

import numpy as np

from tasks.common.wording import counted

_WRAPPED_LINE = re.compile(rb'^"((?:[^"\n]++|"")*+)"[;,\t ]*$', re.MULTILINE)
_SAMPLE_BYTES = 100_000


def is_wrapped(lines: list[str]) -> bool:
    """Whether most lines are a single quoted cell that has delimiters inside."""
    insides = [match[1] for line in lines if (match := _WRAPPED_LINE.match(line.encode()))]
    return 2 * sum(bool(re.search(rb"[,;\t|]", inside)) for inside in insides) > len(lines)


def unwrapped(data: bytes) -> bytes:
    return _WRAPPED_LINE.sub(lambda line: line[1].replace(b'""', b'"'), data)


def mended(data: bytes, delimiter: str, width: int) -> tuple[bytes, tuple[str, ...]]:
    """The text without quotes that mislead, and a sentence on those that were never closed."""
    if b'"' not in data:
        return data, ()
    data = _without_padding(data, delimiter.encode())
    strays = _stray_quotes(data, delimiter.encode(), width) if _has_open_line(data) else []
    if not strays:
        return data, ()
    pieces = [data[start + 1 : end] for start, end in zip([-1, *strays], [*strays, len(data)], strict=True)]
    line = pieces[0].count(b"\n") + 1
    return b"".join(pieces), (f"Ignored {counted(len(strays), 'unclosed quote')} (first on line {line}).",)


def _without_padding(data: bytes, delimiter: bytes) -> bytes:
    """Take out the spaces between a delimiter and an opening quote, which would make the quote a letter."""
    if delimiter + b' "' not in data and not re.search(b'[%b] +"' % delimiter, data[:_SAMPLE_BYTES]):
        return data
    return re.sub(rb'(?<![^%b\n]) *+("(?:[^"]++|"")*+") *(?=[%b\n])' % (delimiter, delimiter), rb"\1", data)


def _has_open_line(data: bytes) -> bool:
    """Whether any line has an odd number of quotes."""
    codes = np.frombuffer(data, np.uint8)
    is_open = np.bitwise_xor.accumulate(codes == ord('"'))
    return bool(is_open[codes == ord("\n")].any())


def _stray_quotes(data: bytes, delimiter: bytes, width: int) -> list[int]:
    """Where a cell opens a quote that would swallow the rows below it."""
    opening = re.compile(rb'"(?<![^%b\n]")(?:(?:[^"\n]++|"")*+("))?' % delimiter)
    long_cell = re.compile(rb'"(?:[^"]++|"")*+" *(?=[%b\n])' % delimiter)
    strays, position = [], 0
    while quote := opening.search(data, position):
        position = quote.end()
        if quote[1]:
            continue
        cell = long_cell.match(data, quote.start())
        if cell and not _are_whole_rows(data, cell.span(), delimiter, width):
            position = cell.end()
        else:
            strays.append(quote.start())
    return strays


def _are_whole_rows(data: bytes, span: tuple[int, int], delimiter: bytes, width: int) -> bool:
    """Whether each line of the span has all its cells, as when an inch mark closes a stray quote."""
    lines = data[data.rfind(b"\n", 0, span[0]) + 1 : data.find(b"\n", span[1])].split(b"\n")
    return width > 2 and all(line.count(delimiter) >= width - 1 for line in lines)
