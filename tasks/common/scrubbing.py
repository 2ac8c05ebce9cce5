"""Take the secrets that this process has used out of other libraries' messages and logs."""

import logging
import re
import traceback
from contextlib import suppress
from functools import cache
from typing import Any
from urllib.parse import quote, quote_plus

_SHORT = 12
"""A shorter secret may be a syllable of a harmless word, so it is replaced only where it stands alone."""

_stand_ins: dict[str, str] = {}


def keep_secret(secret: str, stand_in: str = "***") -> None:
    if len(secret) > 2:
        _scrub_logs()
        for form in (secret, quote(secret), quote(secret, safe=""), quote_plus(secret)):
            _stand_ins.setdefault(form, stand_in)


def scrubbed(text: str) -> str:
    for secret in sorted(_stand_ins.copy(), key=len, reverse=True):
        if secret in text:
            edge = (r"(?<![^\W_])", r"(?![^\W_])") if len(secret) < _SHORT else ("", "")
            text = re.sub(re.escape(secret).join(edge), _stand_ins[secret], text)
    return text


def cause_of(error: BaseException) -> str:
    """A library's error in one line that is safe to show."""
    return " ".join(scrubbed(str(error)).split())[:300].rstrip(".") or type(error).__name__


@cache
def _scrub_logs() -> None:
    """Where records are made, since a logger's filter does not see the records of its children."""
    make_record = logging.getLogRecordFactory()

    def make_scrubbed_record(*arguments: Any, **options: Any) -> logging.LogRecord:
        record = make_record(*arguments, **options)
        with suppress(Exception):  # A record that cannot be formatted is for its handler to report.
            _scrub(record)
        return record

    logging.setLogRecordFactory(make_scrubbed_record)


def _scrub(record: logging.LogRecord) -> None:
    text = record.getMessage()
    if record.exc_info:
        text += "\n" + "".join(traceback.format_exception(*record.exc_info))
    if (clean := scrubbed(text)) != text:
        record.msg, record.args, record.exc_info = clean, (), None
