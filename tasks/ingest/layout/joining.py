"""One table from several files."""

import pandas as pd

from tasks.common.wording import listed
from tasks.ingest.table import NO_ROW, Table


def joined(parts: list[Table]) -> Table:
    """One table from those of several files."""
    if len(parts) == 1:
        return parts[0]
    problems, frames, offset = [], [], 0
    for number, part in enumerate(parts):
        frames.append(part.rows.assign(source=number).set_axis(part.rows.index + offset))
        problems += [
            found.set_axis(found.index.where(found.index == NO_ROW, found.index + offset))
            for found in part.problems
        ]
        # A row that was dropped may still have a problem, whose index no later row may take.
        offset += 1 + max(max(frame.index, default=0) for frame in [part.rows.tail(1), *part.problems])
    rows = pd.concat(frames)
    gappy = [column for column in rows if not column.endswith((".stored", "signs")) and rows[column].hasnans]
    rows = rows.fillna(dict.fromkeys(gappy, ""))
    sources = [part.sources[0] for part in parts]
    return Table(parts[0].name, parts[0].settings, sources, rows, _joined_guesses(parts), problems)


def _joined_guesses(parts: list[Table]) -> list[str]:
    """Each guess once, with its files unless it holds for all or names its own."""
    files_by_guess: dict[str, list[str]] = {}
    for part in parts:
        for guess in part.guesses:
            files_by_guess.setdefault(guess, []).append(part.title)
    return [
        guess if len(files) == len(parts) or files[0] in guess else f"In {listed(files, most=3)}: {guess}"
        for guess, files in files_by_guess.items()
    ]
