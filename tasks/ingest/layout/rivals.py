"""Two columns of orders that could be the same one of ours. Take the one that a planner means, or ask."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from tasks.common.errors import InputError
from tasks.common.wording import listed, quoted
from tasks.ingest.formats.grid import Grid
from tasks.ingest.header_words import PRICE, words_of
from tasks.ingest.layout.contents import column_below, holds_dates, holds_numbers, sample_below
from tasks.ingest.layout.header import Header
from tasks.ingest.table import Table
from tasks.ingest.values.calendar import TIME_SUFFIX, parse_date, parse_week
from tasks.ingest.values.numbers import parse_both_ways

# What a date's header may say, the likeliest to be the day of delivery first.
_DELIVERY = (
    r"\b(del|dlv|deliv\w*|livr\w*|entrega|teslim\w*|consegna|eta|arrival)\b|liefer|lever|wunsch",
    r"\b(req|requested|required|wanted|needed|need|promised?|due|termin)\b",
    r"\b(ship\w*|dispatch\w*|despatch\w*|despacho|sevk\w*|exped\w*|envio)\b|versand",
)
_PAST = r"\b(actual|delivered|shipped|last|previous|prev|created|note)\b"
_STILL_OPEN = (
    r"\b(open|outstanding|remaining|to deliver|to ship|confirmed|offen\w*|kalan|reste|restante?|pendiente)\b"
)
_CURRENCY = r"[$€£₺¥]|\b(eur|usd|gbp|try|tl|chf|pln)\b"
_SAMPLE_ROWS = 200


def with_delivery_date(header: Header, grid: Grid, place: str, setting: str) -> Header:
    """The day of delivery comes before the day of ordering, unless that is under our own name, `date`."""
    taken = header.cells[header.positions["date"]] if "date" in header.positions else None
    if taken == "date" or (taken and _rank(taken) < len(_DELIVERY) - 1):
        return header
    limit = _rank(taken) if taken else len(_DELIVERY)
    ranks = {at: _rank(cell) for at, cell in header.unused.items() if _rank(cell) < limit}
    ranks = {
        at: rank
        for at, rank in ranks.items()
        if holds_dates(grid, header, at) and _is_mostly_filled(grid, header, at)
    }
    if not taken:  # with no rival, a header must say that it is a date
        ranks = {at: rank for at, rank in ranks.items() if has_date_word(header.cells[at])}
    best = [at for at, rank in ranks.items() if rank == min(ranks.values())]
    if any(not column_below(grid, header, at).equals(column_below(grid, header, best[0])) for at in best[1:]):
        raise which_date(place, [header.cells[at] for at in best], setting)
    if not best:
        return header
    guess = f"Took {quoted(header.cells[best[0]])} as date" + (
        f", rather than {quoted(taken)}." if taken else "."
    )
    guesses = [*(other for other in header.guesses if " as date, " not in other), guess]
    return replace(header, positions=header.positions | {"date": best[0]}, guesses=guesses)


def with_delivery_week(header: Header, grid: Grid) -> Header:
    """Of a week and a date that disagree, only the one that is said to be the delivery's is read."""
    week = header.cells[header.positions["week"]]
    if "date" in header.positions:
        at = header.positions["date"]
        if not says_delivery(week) or _rank(header.cells[at]) < len(_DELIVERY) or header.cells[at] == "date":
            return header
        positions = {name: position for name, position in header.positions.items() if name != "date"}
        guess = f"Took {quoted(week)} as week, rather than {quoted(header.cells[at])}."
    else:
        dated = [at for at, cell in header.unused.items() if says_delivery(cell)]
        dated = [at for at in dated if holds_dates(grid, header, at) and _is_mostly_filled(grid, header, at)]
        if says_delivery(week) or not dated:
            return header
        at = dated[0]
        positions = header.positions | {"date": at}
        guess = f"Took {quoted(header.cells[at])} as date, rather than {quoted(week)}."
    if _weeks_agree(column_below(grid, header, header.positions["week"]), column_below(grid, header, at)):
        return header
    return replace(header, positions=positions, guesses=[*header.guesses, guess])


def _weeks_agree(weeks: pd.Series, dates: pd.Series) -> bool:
    """Whether each date could be in the week beside it. A cell that is neither settles nothing."""
    for week, text in pd.DataFrame({"week": weeks, "date": dates}).drop_duplicates().to_numpy():
        number = re.fullmatch(r"\D*(\d\d?)(\.0)?", (parse_week(week) or week).rpartition("-W")[2])
        days = [parse_date(re.sub(TIME_SUFFIX, "", text), day_first) for day_first in (True, False)]
        if number and any(days) and int(number[1]) not in [day.isocalendar().week for day in days if day]:
            return False
    return True


def says_delivery(cell: str) -> bool:
    return _rank(cell) == 0


def has_date_word(cell: str) -> bool:
    return re.search(r"\b(date|dt|tarihi?|fecha|data)\b|datum\b|termin\b", words_of(cell)) is not None


def which_date(place: str, cells: list[str], setting: str) -> InputError:
    return InputError(
        f"{place} has the columns {listed(cells)}. Say which is the orders' date with "
        f'{setting} = {{ date = "HEADER" }}, or that none is with "".'
    )


def _rank(cell: str) -> int:
    words = words_of(cell)
    ranks = [rank for rank, pattern in enumerate(_DELIVERY) if re.search(pattern, words)]
    return ranks[0] if ranks and not re.search(_PAST, words) else len(_DELIVERY)


def _is_mostly_filled(grid: Grid, header: Header, position: int) -> bool:
    return bool((column_below(grid, header, position) != "").mean() >= 0.5)


def check_quantity(header: Header, grid: Grid, place: str, setting: str) -> None:
    """Refuse a quantity that may be money, or more than is still to be delivered."""
    position = header.positions["quantity"]
    taken, advice = (
        header.cells[position],
        f'Say which column is the quantity with {setting} = {{ quantity = "HEADER" }}',
    )
    if words_of(taken).startswith("amount") and _is_money(header, grid, position):
        columns = listed(filter(None, header.cells), most=40)
        raise InputError(
            f"{place} has {quoted(taken)}, which looks like money. {advice}. Its columns are: {columns}."
        )
    for at, cell in header.unused.items():
        words = words_of(cell)
        if re.search(_STILL_OPEN, words) and not re.search(PRICE, words) and holds_numbers(grid, header, at):
            ordered, left = (_numbers(grid, header, column, None) for column in (position, at))
            is_quantity = re.fullmatch(_STILL_OPEN, words) or re.search(
                r"qty|quant|menge|miktar|cantidad", words
            )
            if is_quantity and (left < ordered).any():
                raise InputError(
                    f"{place} has both {quoted(taken)} and {quoted(cell)}, and they differ. {advice}."
                )


def flag_possible_money(table: Table, header: Header, grid: Grid) -> None:
    """An `Amount` with cents and nothing beside it to tell by could also be a weight."""
    position = header.positions["quantity"]
    if words_of(header.cells[position]) != "amount":
        return
    cells = sample_below(grid, header, position)
    if _has_cents(cells) and not _is_whole(_numbers(grid, header, position)):
        message = (
            "This column is planned as the quantity, but may be money. "
            f"Name the quantity's column, this or another, with {table.setting('columns')}.quantity."
        )
        table.flag_column(0, header.row_number, header.cells[position], cells[0], message)


def _has_cents(cells: list[str]) -> bool:
    return bool(cells) and all(re.search(r"[.,]\d\d$", cell) for cell in cells)


def _is_money(header: Header, grid: Grid, position: int) -> bool:
    cells = sample_below(grid, header, position)
    if re.search(_CURRENCY, " ".join([header.cells[position], *cells]).lower()):
        return True
    amounts = _numbers(grid, header, position).dropna()
    others = {
        at: _numbers(grid, header, at).loc[amounts.index]
        for at in header.unused
        if holds_numbers(grid, header, at)
    }
    prices = [numbers for at, numbers in others.items() if re.search(PRICE, words_of(header.cells[at]))]
    has_counts = any(
        _is_whole(numbers)
        for at, numbers in others.items()
        if not re.search(PRICE, words_of(header.cells[at]))
    )
    has_currency = any(
        re.search(r"currency|wahrung|devise|moneda|doviz", words_of(cell)) for cell in header.cells
    )
    if any(_is_whole(amounts / price.where(price > 1)) for price in prices):
        return True
    return (
        (has_currency and not prices)
        or (not _is_whole(amounts) and bool(prices))
        or (has_counts and _has_cents(cells))
    )


def _numbers(grid: Grid, header: Header, position: int, rows: int | None = _SAMPLE_ROWS) -> pd.Series:
    both = parse_both_ways(column_below(grid, header, position).iloc[:rows])
    return both["."].fillna(both[","])


def _is_whole(numbers: pd.Series) -> bool:
    numbers = numbers.dropna()
    return len(numbers) > 0 and bool(np.isclose(numbers, numbers.round()).all())
