"""Finding files, sheets and columns, and refusing what cannot be read."""

import subprocess
import sys
import zipfile
from datetime import date, time
from pathlib import Path

import openpyxl
import pytest

from tasks.common.errors import InputError
from tasks.ingest import limits
from tasks.ingest.files import check_files
from tasks.ingest.formats import workbook
from tasks.ingest.formats.encoding import to_utf8
from tests.ingest.helpers import guesses, problems, read, refusal, values, write, write_ods


def write_xlsx(path, change=lambda book: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("override", "words"),
    [
        ("orders.path={}/order.csv", "Did you mean 'orders.csv'?"),
        ("orders.path={}/*.xlsx", "there is no file"),
        ("orders.path={}", "is a folder"),
        ("orders.path={}/milkrun.toml", "no format that milkrun reads"),
        ("orders.columns.quantty=Adet", "Did you mean 'quantity'?"),
        ("dealers.defaults.quantity=1", "dealers.defaults names 'quantity'"),
        ("orders.encoding=turkish", "no known encoding"),
        ("orders.encoding=rot13", "no known encoding"),
    ],
)
def test_what_shows_without_reading_is_refused_by_check_files(tmp_path, override, words):
    with pytest.raises(InputError) as caught:
        check_files(write(tmp_path, override.format(tmp_path)))
    assert words in str(caught.value)


def test_checking_files_needs_no_pandas():
    code = "import sys, tasks.ingest.files; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize(
    ("orders", "override", "words"),
    [
        ("Kiosk,qty\na,1", "", "no column for dealer_id. Its columns are: 'Kiosk', 'qty'"),
        ("id,Kiosk,qty\n1,a,1", "", "no column for dealer_id"),
        ("dealer,Adet\na,1", "orders.columns.quantity=Adit", "Did you mean 'Adet'?"),
        ("dealer,2026-03-02\na,1", "", 'orders.layout = "wide"'),
        ("dealer,Mon\na,1", "orders.layout=wide", "no date among its headers"),
        ("dealer,qty,qty\na,1,2", "", "two columns headed 'qty'"),
        ("dealer,qty,state\na,1,open", "orders.keep.state=done", "is never 'done', but 'open'"),
        ("<html><table>", "", "not a table in text"),
        ("", "", "orders.csv is empty"),
        (b"PK\x03\x04 cut short", "", "orders.csv cannot be read"),
        ("dealer,qty\nİğdır ı,1\n".encode() + b"\xe9,1", "", "see line 3"),
    ],
)
def test_a_refusal_names_the_cause(tmp_path, orders, override, words):
    assert words in refusal(tmp_path, *filter(None, [override]), orders=orders)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("İğdır;Şişli;Çankırı", "cp1254"),
        ("Müller & Söhne;Straße", "cp1252"),
        ("São João;Nº 5;Peñalolén;Crèche", "cp1252"),
        ("Łódź;Gdańsk", "cp1250"),
        ("Čapljina;Široki Brijeg;Goražde", "cp1250"),
        ("Москва;Нижний Новгород", "cp1251"),
        ("Köln;Düsseldorf", "cp850"),
        ("上海市浦东新区张江路;北京市朝阳区建国门外大街;广州市天河区的商店", "gb18030"),
    ],
)
def test_code_pages_are_told_apart_by_a_few_words(text, encoding):
    decoded, notes = to_utf8(f"id;{text}".encode(encoding), "f.csv", None)
    assert decoded.decode() == f"id;{text}"
    assert "`encoding` sets another" in notes[0]


def test_problems_carry_the_row_that_a_spreadsheet_shows(tmp_path):
    inputs = read(tmp_path, orders='Orders\n\ndealer,qty,note\na,x,"two\nlines"\n\nb\nb,-1,\n')
    assert problems(inputs) == [(4, "qty", "x"), (6, "qty", ""), (7, "qty", "-1")]
    assert set(inputs.problems["file_name"]) == {"orders.csv"}


@pytest.mark.parametrize("last", ["", '"x"', 'TV 55"'])
def test_an_unclosed_quote_swallows_no_row(tmp_path, last):
    inputs = read(tmp_path, orders=f'dealer,qty,note\na,1,"urgent\nb,2,\na,3,{last}\n')
    assert values(inputs.orders, "quantity") == [1, 2, 3]
    assert "1 unclosed quote (first on line 2)" in guesses(inputs)


def test_a_bare_decimal_comma_is_not_read_as_a_smaller_number(tmp_path):
    inputs = read(tmp_path, orders="dealer,qty\na,1\nb,2,5\na,3,call first\nb,4\n")
    assert values(inputs.orders, "quantity") == [1, 3, 4]
    assert values(inputs.problems, "row_number", "cell_value") == [(3, "5"), (4, "call first")]


def test_commas_in_titles_and_decimals_do_not_outvote_semicolons(tmp_path):
    inputs = read(tmp_path, orders="Orders, March\nSales, north\ndealer;qty\na;1,5\nb;2,5\n")
    assert values(inputs.orders, "quantity") == [1.5, 2.5]


def test_keep_defaults_and_an_unwanted_column(tmp_path):
    settings = ("orders.keep.Run=[7]", "orders.defaults.quantity=2.125", "orders.columns.date=''")
    inputs = read(tmp_path, *settings, orders="dealer,qty,run,data\na,,7.0,x\nb,5,8,x\nb,3,07,x\n")
    assert values(inputs.orders, "dealer_id", "quantity") == [("a", 2.125), ("b", 3)]
    assert "Left out 1 row by orders.keep" in guesses(inputs)
    assert not inputs.is_dated


def test_one_workbook_serves_several_tables_and_is_opened_once(tmp_path, monkeypatch):
    book = write_xlsx(
        tmp_path / "all.xlsx",
        Notes=[["read me"]],
        Dealers=[["id", "lat", "lon", "opens"], [7, 40.125, 33.5, time(8, 30)]],
        Sales=[["dealer", "qty"], [7.0, 1.234], ["007", "2,5"]],
    )
    opened, open_workbook = [], workbook.open_workbook
    monkeypatch.setattr(workbook, "open_workbook", lambda *given: opened.append(1) or open_workbook(*given))
    inputs = read(tmp_path, dealers=book, orders=book)
    assert values(inputs.dealers, "dealer_id", "lat", "opens") == [("7", 40.125, 510)]
    assert values(inputs.orders, "dealer_id", "quantity") == [("7", 1.234), ("7", 2.5)]
    assert len(opened) == 1


def test_two_fitting_sheets_need_a_choice(tmp_path):
    book = write_xlsx(
        tmp_path / "o.xlsx", May=[["dealer", "qty"], ["a", 1]], June=[["dealer", "qty"], ["a", 2]]
    )
    assert "'May', 'June'. Say which to read with orders.sheet" in refusal(tmp_path, orders=book)
    assert "Did you mean 'June'?" in refusal(tmp_path, "orders.sheet=Juni", orders=book)
    assert values(read(tmp_path, "orders.sheet=june", orders=book).orders, "quantity") == [2]


def test_merged_names_fill_down_and_error_cells_are_not_empty(tmp_path):
    rows = [["dealer", "qty"], ["a", 1], [None, 2], ["b", "#N/A"], ["b", "=1+1"]]
    book = write_xlsx(tmp_path / "o.xlsx", lambda book: book["S"].merge_cells("A2:A3"), S=rows)
    inputs = read(tmp_path, "orders.defaults.quantity=9", orders=book)
    assert values(inputs.orders, "dealer_id", "quantity") == [("a", 1), ("a", 2)]
    assert problems(inputs) == [(4, "qty", "#ERROR"), (5, "qty", "#ERROR")]


@pytest.mark.parametrize("name", ["errors.ods", "errors.xls"])
def test_errors_and_merged_names_in_the_other_workbooks(tmp_path, name):
    """Both files were saved by LibreOffice. Row 4 also has a formula that gives empty text."""
    inputs = read(tmp_path, "orders.layout=wide", orders=Path(__file__).with_name(name))
    assert values(inputs.orders, "dealer_id", "quantity") == [("a", 1), ("a", 3)]
    assert problems(inputs) == [
        (2, "2026-03-03", "#ERROR"),
        (3, "2026-03-02", "#ERROR"),
        (4, "2026-03-02", "#ERROR"),
    ]


def test_a_web_services_envelope_is_opened(tmp_path):
    (tmp_path / "o.json").write_text('{"ok": true, "data": {"orders": [{"dealer": "a", "qty": 2}]}}')
    assert values(read(tmp_path, orders=tmp_path / "o.json").orders, "quantity") == [2]


def test_old_excel_files_are_read(tmp_path):
    inputs = read(tmp_path, orders=Path(__file__).with_name("orders.xls"))
    expected = [(date(2026, 3, 2), "007", 1.25), (date(2026, 3, 3), "İğdır", 2)]
    assert values(inputs.orders, "date", "dealer_id", "quantity") == expected
    assert problems(inputs) == [(6, "Miktar", "-1")]


def test_a_stray_cell_far_away_is_refused_before_the_sheet_is_built(tmp_path):
    rows = [["dealer", "qty"], ["a", 1]]
    xlsx = write_xlsx(tmp_path / "o.xlsx", lambda book: book["S"].cell(1_000_000, 16_000, "x"), S=rows)
    far = (
        '<table:table-row table:number-rows-repeated="999997"><table:table-cell/></table:table-row>'
        '<table:table-row><table:table-cell table:number-columns-repeated="15999"/>'
        '<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
    )
    for book in (xlsx, write_ods(tmp_path / "o.ods", rows, far)):
        assert "row 1,000,000 and column 16,000" in refusal(tmp_path, orders=book)


@pytest.mark.parametrize("name", ["o.xlsx", "o.zip"])
def test_a_zip_is_measured_before_it_is_unpacked(tmp_path, monkeypatch, name):
    monkeypatch.setattr(limits, "MAX_BYTES", 100_000)
    with zipfile.ZipFile(tmp_path / name, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("big.shp", bytes(200_000))
    assert "unpacked, has 200,000 bytes, and the limit is 100,000" in refusal(
        tmp_path, orders=tmp_path / name
    )


def test_too_many_rows_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 5)
    assert "has 6 rows, and the limit is 5" in refusal(tmp_path, orders="dealer,qty\n" + "a,1\n" * 6)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('{"meta": {"at": 1}, "rows": [{"dealer": "a", "qty": 1.125}]}', [1.125]),
        ('{"dealer": "a", "qty": 1}\n{"dealer": "b", "qty": "2,5"}\n', [1, 2.5]),
        ('{"dealer": {"0": "a", "1": "b"}, "qty": {"0": 1, "1": 2}}', [1, 2]),
        ("[]", []),
    ],
)
def test_shapes_of_json(tmp_path, text, expected):
    (tmp_path / "o.json").write_text(text)
    assert values(read(tmp_path, orders=tmp_path / "o.json").orders, "quantity") == expected


def test_a_pivot_table_needs_no_header_over_its_dealers(tmp_path):
    inputs = read(tmp_path, "orders.layout=wide", orders=",2026-W10,2026-W11\na,1,2\nb,3,4\n,4,6\n")
    assert values(inputs.orders, "order_id") == ["a/2026-W10", "b/2026-W10", "a/2026-W11", "b/2026-W11"]


def test_japanese_windows_text_is_not_taken_for_utf_16(tmp_path):
    dealers = "id,name,lat,lon\na,代表ソースカイ,40,33\n".encode("cp932")
    assert values(read(tmp_path, dealers=dealers).dealers, "name") == ["代表ソースカイ"]


def test_a_merged_number_holds_for_each_row_but_a_quantity_counts_once(tmp_path):
    def merge(book):
        for cells in ("B2:B4", "C2:C4", "D3:D4"):
            book["S"].merge_cells(cells)

    rows = [[None, "run", "dealer", "qty"], [None, 1, 7, 2], [None, None, None, 3], [], [None, 2, "a", 4]]
    inputs = read(tmp_path, "orders.keep.run=1", orders=write_xlsx(tmp_path / "o.xlsx", merge, S=rows))
    assert values(inputs.orders, "dealer_id", "quantity") == [("007", 2), ("007", 3)]
    assert problems(inputs) == [(4, "qty", "")]


def test_a_merged_quantity_counts_once_in_the_wide_layout(tmp_path):
    rows = [["store", "2026-W10"], ["a", 5], ["b", None]]
    book = write_xlsx(tmp_path / "o.xlsx", lambda book: book["S"].merge_cells("B2:B3"), S=rows)
    assert values(read(tmp_path, "orders.layout=wide", orders=book).orders, "quantity") == [5]


def test_a_row_with_too_few_cells_is_mentioned(tmp_path):
    inputs = read(tmp_path, orders="dealer,qty,note\na,1,\n\nb,2\na,3,\n")
    assert "1 row with fewer cells than the header (see orders.csv, row 4)" in guesses(inputs)


def test_a_header_is_called_a_guess_only_where_another_would_do(tmp_path):
    inputs = read(tmp_path, orders="Customer,Qty,date,Delivery date\na,1,2026-03-02,2026-03-09\n")
    took = [guess for guess in inputs.readings[-1].guesses if guess.startswith("Took")]
    assert took == ["Took 'date' as date, rather than 'Delivery date'."]


def test_coordinates_may_be_named_after_their_own_kind_of_site(tmp_path):
    sites = "id,DEPOT_LATITUDE,DEPOT_LONGITUDE,Store lat,Store lng\na,40,33,40.5,33.5\n"
    inputs = read(tmp_path, depots=sites, dealers=sites)
    assert values(inputs.depots, "lat", "lon") == [(40, 33)]
    assert values(inputs.dealers, "lat", "lon") == [(40.5, 33.5)]
