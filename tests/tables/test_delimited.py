import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables import limits
from rcmcbr.tables.decoding import decode_text
from rcmcbr.tables.delimited import read_delimited
from rcmcbr.tables.writer import csv_bytes, unguard

AWKWARD = st.text(st.sampled_from(list(",;\t|\"'\r\n =+-@\0\x1a\ufeff1aé")), max_size=6)
CELLS = st.one_of(AWKWARD, st.text(max_size=8))
TABLES = st.integers(1, 4).flatmap(
    lambda width: st.lists(st.lists(CELLS, min_size=width, max_size=width), min_size=1, max_size=5)
)


def rows_of(text):
    return read_delimited(text.encode(), "t.csv").rows


@settings(max_examples=200)
@given(TABLES, st.sampled_from(",;\t"))
@example([["sep=", ""], ["a", "b"]], ",")
@example([["a;b"], ["c;d"], [""]], ",")
@example([["x"], ["y" * 200_000]], ",")
def test_any_text_reads_back_as_written(rows, delimiter):
    read = read_delimited(csv_bytes(rows, delimiter=delimiter), "t.csv")
    assert [[unguard(cell) for cell in row] for row in read.rows] == rows


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("a;b\n1,5;2,5\n", [["a", "b"], ["1,5", "2,5"]]),
        ("Time, h;Cost, EUR\n1,5;2,5\n", [["Time, h", "Cost, EUR"], ["1,5", "2,5"]]),
        ("a,b\nx;y,1\nz;w,2\n", [["a", "b"], ["x;y", "1"], ["z;w", "2"]]),
        ("Plant, east\na;b\n1,5;2\n", [["Plant, east"], ["a", "b"], ["1,5", "2"]]),
        ("time\n1,5\n20\n", [["time"], ["1,5"], ["20"]]),
        ("sep=;\r\na,b;c\r\n", [["a,b", "c"]]),
        ("a\tb\r\r 1 \t2", [["a", "b"], [], [" 1 ", "2"]]),
        (
            'a,b\n"Big" pump,"x,y"\n3" pipe,2\n',
            [["a", "b"], ['"Big" pump', "x,y"], ['3" pipe', "2"]],
        ),
    ],
)
def test_cells_are_split_as_meant(text, rows):
    assert rows_of(text) == rows


@pytest.mark.parametrize("tail", ["", "c,3\n", 'c,3\n"d",4\n'])
def test_an_unclosed_quote_is_refused_by_row(tail):
    with pytest.raises(RcmcbrError, match=r"row 3.*never closed"):
        rows_of(f'x,y\na,1\n"b,2\n{tail}')


def test_a_quote_closed_by_a_later_inch_mark_is_pointed_out():
    read = read_delimited(b'x,y\n"a,1\nb,2\npipe 3",4\n', "t.csv")
    assert "row 2" in read.warnings[0]


def test_limits(monkeypatch):
    with pytest.raises(RcmcbrError, match=r"row 2.*characters"):
        rows_of("a\n" + "x" * (limits.CELL_CHARACTERS + 1))
    with pytest.raises(RcmcbrError, match="columns"):
        rows_of("a," * (limits.COLUMNS + 1))
    monkeypatch.setattr(limits, "ROWS", 3)
    with pytest.raises(RcmcbrError, match="3 rows"):
        rows_of("a\n" * 4)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Défaillance à l’arrêt, fuite près de la pièce", "cp1252"),
        ("Señal dañada; presión; tubería Ø50; 3 m³/h; 80 °C", "cp1252"),
        ("café crème señal presión", "cp1252"),
        ("Vedação não está em condições", "cp1252"),
        ("Ölverlust größer, Kühlung", "cp1252"),
        ("Utæt rør på køler", "cp1252"),
        ("è", "cp1252"),
        ("Uszkodzone łożysko, pęknięcie wału, zużycie części", "cp1250"),
        ("Poškozené těsnění čerpadla, přehřátí", "cp1250"),
        ("Szivattyú tömítés sérülés, hűtő erős rezgés", "cp1250"),
        ("Rulman arızası, aşırı ısınma, yağ kaçağı", "cp1254"),
        ("Износ подшипника, течь насоса", "cp1251"),
        ("Διαρροή λαδιού από την αντλία και φθορά του εδράνου", "cp1253"),
        ("ポンプの軸受が摩耗して振動が大きくなりました", "cp932"),
        ("Défaillance de la pièce détectée", "cp850"),
        ("Défaillance de la pièce détectée", "mac_roman"),
        *(("pump é 泵", name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
    ],
)
def test_encodings_are_recognised(text, encoding):
    decoded = decode_text(f"id,text\n1,{text}\n".encode(encoding))
    assert decoded.text == f"id,text\n1,{text}\n"
    if not encoding.startswith(("utf", "cp1252")):
        assert encoding in decoded.warnings[0]


def test_a_western_line_added_to_a_utf8_file_keeps_both():
    decoded = decode_text("née à 泵\n".encode() + "fuité\n".encode("cp1252"))
    assert decoded.text == "née à 泵\nfuité\n"
    assert "line 2" in decoded.warnings[0]


def test_a_given_encoding_is_obeyed_or_refused():
    assert decode_text("è".encode("cp1252"), encoding="cp1250").text == "č"
    for name in ("klingon", "hex", "utf-8"):
        with pytest.raises(RcmcbrError, match="--encoding"):
            decode_text(b"\xe8", encoding=name)
