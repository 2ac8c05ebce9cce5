"""The largest inputs that are read. Anything larger is refused before it can fill the memory."""

from tasks.common.errors import InputError

MAX_BYTES = 1_000_000_000  # of a file, and of what a zip file or workbook unpacks to
MAX_ROWS = 10_000_000  # of a table, over all its files
MAX_COLUMNS = 16_384  # as in a spreadsheet
MAX_CELLS = 100_000_000  # rows times columns of a text file
MAX_SHEET_CELLS = 20_000_000  # the same for a sheet, where an empty cell takes memory too
MAX_MATRIX_SITES = 5_000


def check_limit(subject: str, count: int, limit: int, unit: str, advice: str) -> None:
    if count > limit:
        raise InputError(f"{subject} has {count:,} {unit}, and the limit is {limit:,}. {advice}")


def check_bytes(subject: str, count: int) -> None:
    check_limit(subject, count, MAX_BYTES, "bytes", "Leave out the rows and columns that are not needed.")


def check_rows(subject: str, count: int) -> None:
    check_limit(subject, count, MAX_ROWS, "rows", "Leave out the weeks that are not needed.")
