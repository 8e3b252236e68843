import random
import shutil
import subprocess
import sys
import zipfile
from datetime import datetime

import openpyxl
import pandas as pd
import pytest

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables import limits
from rcmcbr.tables.reader import read_table
from rcmcbr.tables.sheet import Merge
from rcmcbr.tables.sources import read_sheets
from rcmcbr.tables.toml_file import read_toml


@pytest.fixture
def table(tmp_path):
    def read(content, name="t.csv", **options):
        data = content.encode() if isinstance(content, str) else content
        (tmp_path / name).write_bytes(data)
        return read_table(tmp_path / name, **options)

    return read


@pytest.fixture
def workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Data")
    sheet["B1"] = "Pump study"
    for column, cells in {
        "B": ["asset", "P1", None],
        "C": ["time", 1.234, "2,5"],
        "D": ["when", datetime(2024, 3, 4), datetime(2024, 3, 4, 5, 6)],
        "E": ["note", "#REF!", "007"],
    }.items():
        for row, value in enumerate(cells, 3):
            sheet[f"{column}{row}"] = value
    sheet.merge_cells("B4:B5")
    book.save(tmp_path / "w.xlsx")
    return tmp_path / "w.xlsx"


def check_workbook(path):
    found = read_table(path, expect=["time"])
    assert (found.columns, found.row_numbers) == (("asset", "time", "when", "note"), [4, 5])
    assert found.rows == [
        ["P1", "1.234", "2024-03-04", "#REF!"],
        ["P1", "2,5", "2024-03-04 05:06:00", "007"],
    ]
    assert found.numbers("time") == [1.234, 2.5]
    assert 'row 4, column "note" holds the formula error #REF!' in found.warnings[0]


def test_xlsx(workbook):
    check_workbook(workbook)
    with pytest.raises(RcmcbrError, match='nearest is "Data"'):
        read_table(workbook, sheet="Dta")


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_workbooks_saved_by_libreoffice(workbook, suffix):
    profile = f"-env:UserInstallation={(workbook.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", suffix, workbook]
    subprocess.run(command, cwd=workbook.parent, check=True, capture_output=True)
    check_workbook(workbook.with_suffix(f".{suffix}"))


def test_formatting_to_the_last_row_is_ordinary_and_a_far_value_is_refused(workbook):
    book = openpyxl.load_workbook(workbook)
    book["Data"]["Z1048576"].number_format = "0.0"
    book.save(workbook)
    check_workbook(workbook)
    book["Data"]["ZZ1048576"] = "stray"
    book.save(workbook)
    with pytest.raises(RcmcbrError, match="A1 to ZZ1048576"):
        read_table(workbook)


def test_the_unpacked_size_is_limited(workbook, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    with pytest.raises(RcmcbrError, match="unpacked size"):
        read_table(workbook)


def test_a_formula_without_a_saved_value_is_pointed_out(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["a", "b"])
    book.active.append([1, "=A2*2"])
    book.save(tmp_path / "f.xlsx")
    assert "from B2" in read_table(tmp_path / "f.xlsx").warnings[0]


def test_an_unusable_file_says_which_kind_it_is(table, workbook, tmp_path):
    with zipfile.ZipFile(tmp_path / "z.zip", "w") as archive:
        archive.writestr("word/document.xml", "")
    for data, word in [
        (b"", "empty"),
        (b"\xef\xbb\xbf\r\n;;\r\n", "empty"),
        (random.Random(1).randbytes(3000), "binary"),
        (b"%PDF-1.7\n", "PDF"),
        (workbook.read_bytes()[:2000], "truncated"),
        (b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "truncated"),
        ((tmp_path / "z.zip").read_bytes(), "not an xlsx"),
    ]:
        with pytest.raises(RcmcbrError, match=word):
            table(data, "t.xlsx")


def test_a_web_page_named_xls(tmp_path):
    page = "<html><table><tr><th>a<th>b<tr><td rowspan=2>x &amp; y<td>1<br>2<tr><td>3</table>"
    (tmp_path / "t.xls").write_text(page, encoding="utf-8")
    (sheet,) = read_sheets(tmp_path / "t.xls")
    assert (sheet.rows, sheet.merges) == (
        [["a", "b"], ["x & y", "1\n2"], ["", "3"]],
        [Merge(1, 0, 2, 0)],
    )


@pytest.mark.parametrize("expect", [(), ("time",)])
def test_titles_blanks_and_padding(table, expect):
    found = table("Report;;;\n\n Time ;;Note;\n 1 ;a;'=x;\n;;;\nTime;;Note;\n2\n", expect=expect)
    assert found.columns == ("Time", "column B", "Note")
    assert (found.rows, found.row_numbers) == ([["1", "a", "=x"], ["2", "", ""]], [4, 7])


def test_a_row_too_wide_and_a_column_given_twice_are_refused(table):
    with pytest.raises(RcmcbrError, match="row 3 has 3 cells"):
        table("a,b\n1,2\n1,2,5\n")
    with pytest.raises(RcmcbrError, match="two columns"):
        table("time,Time\n1,2\n").require("time")


def test_a_dataframe():
    columns = {"n": [1.0, None], "d": pd.to_datetime(["2024-03-04", None]), "x": [1.234, 2.0]}
    found = read_table(pd.DataFrame(columns, index=pd.Index(["a", "NA"], name="id")))
    assert found.rows == [["a", "1", "2024-03-04", "1.234"], ["NA", "", "", "2"]]
    assert found.numbers("x") == [1.234, 2]


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("x;y\n1,5;a\n1.234;b\n", [1.5, 1234]),
        ('x,y\n"1,234",a\n2.5,b\n', [1234, 2.5]),
        ("x,y\n1.234,a\n,b\n", [1.234, None]),
        ("x;y\n1,234;a\n", [1.234]),
        ("x\ty\n1.234\t0,5\n", [1234]),
        (
            "x;y\n−1\xa0234,5;a\n5 %;b\n1'000;c\n12,50-;d\n1,5E-3;e\n",
            [-1234.5, 0.05, 1000, -12.5, 0.0015],
        ),
    ],
)
def test_numbers_are_decided_by_column(table, text, numbers):
    assert table(text).numbers("x") == numbers


@pytest.mark.parametrize("text", ['x,y\n"1,234",a\n', "x;y\n1.234;a\n", "x\n1.200\n980\n"])
def test_an_ambiguous_number_is_named(table, text):
    with pytest.raises(RcmcbrError, match=r"row 2.*ambiguous"):
        table(text).numbers("x")


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "1_0", "1.2.3", "1 2", "--1", "ten"])
def test_what_is_no_number_is_refused_by_row(table, text):
    with pytest.raises(RcmcbrError, match=r"row 3.*not a number"):
        table(f"x;y\n1;a\n{text};b\n").numbers("x")


@pytest.mark.parametrize(
    "cells",
    [
        "4/3/2024|25/3/2024",
        "3/4/24|3/25/24",
        "04.03.2024",
        "45355",
        "20240304",
        "2024/03/04",
        "2024-03-04T00:00:00+02:00",
        "4-Mar-24",
        "Monday, March 4, 2024 12:00 AM",
        "4 de marzo de 2024",
        "4. März 2024",
    ],
)
def test_dates(table, cells):
    lines = [*cells.split("|"), "0/1/00", "00.00.0000", ""]
    dates = table("d;x\n" + "".join(f"{line};x\n" for line in lines)).dates("d")
    assert (dates[0], dates[-3:]) == (datetime(2024, 3, 4), [None] * 3)


def test_doubtful_dates(table):
    found = table("d,x\n3/4/2024,a\n")
    assert found.dates("d", "mdy") == [datetime(2024, 3, 4)]
    assert table("d,e\n3/4/2024,13/4/2024\n").dates("d") == [datetime(2024, 4, 3)]
    for doubtful, message in [
        (found, "--date-order"),
        (table("d\n13/4/2024\n4/13/2024\n"), "row 2 is day-first"),
        (table("d\n31/2/2024\n"), "not a date"),
    ]:
        with pytest.raises(RcmcbrError, match=message):
            doubtful.dates("d")


def test_plain_csv_needs_no_heavy_library(tmp_path):
    (tmp_path / "t.csv").write_bytes("a;b\né;1,5\n".encode("cp1252"))
    script = (
        "import sys; from rcmcbr.tables.reader import read_table; read_table('-').numbers('b');"
        "print({'pandas', 'numpy', 'python_calamine', 'charset_normalizer'} & set(sys.modules))"
    )
    with (tmp_path / "t.csv").open("rb") as file:
        assert (
            subprocess.check_output([sys.executable, "-c", script], stdin=file).strip() == b"set()"
        )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_toml_in_any_encoding(tmp_path, encoding):
    (tmp_path / "s.toml").write_bytes('name = "Détente"\r\n'.encode(encoding))
    assert read_toml(tmp_path / "s.toml") == {"name": "Détente"}


@pytest.mark.parametrize(
    ("line", "hint"), [("b = “x”", "straight"), ("b = 0,5", "point"), ("a = 2", "twice")]
)
def test_toml_faults_name_the_line_and_the_remedy(tmp_path, line, hint):
    (tmp_path / "s.toml").write_text(f"a = 1\n{line}\n", encoding="utf-8")
    with pytest.raises(RcmcbrError, match=rf"(?s)line 2.*{hint}"):
        read_toml(tmp_path / "s.toml")
