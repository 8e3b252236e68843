# A sheet's row stays on one line.
# ruff: noqa: E501
from datetime import datetime

import pytest

from rcmcbr.cases.history import read_history

MAXIMO = """
WONUM,DESCRIPTION,LOCATION,ASSETNUM,Asset Description,WORKTYPE,STATUS,REPORTDATE,ACTTOTALCOST,Downtime (min)
1001,Seal leaking,Boiler house,P-1,Feed pump,CM,CLOSE,3/14/2023 2:30 PM,"$1,200.50",90
1002,Check for leaks,Boiler house,P-1,Feed pump,PM,CLOSE,4/1/2023,80,0
1003,Bearing noisy,Boiler house,P-2,Feed pump,EM,COMP,4/2/2023,"2,000",
1004,Belt broken,Boiler house,F-1,Draught fan,CM,CAN,4/3/2023,,
1005,Monthly service,Boiler house,F-1,Draught fan,CM,CLOSE,4/4/2023,,
1006,Crack found at inspection,Boiler house,F-1,Draught fan,CM,CLOSE,0/1/00,,
"""


def test_maximo_orders(csv_file, load, empty):
    result = load(csv_file(MAXIMO))
    assert result.table("installation equipment asset functional_failure status") == [
        "Boiler house|Feed pump|P-1|Seal leaking|",
        "Boiler house|Feed pump|P-2|Bearing noisy|",
        "Boiler house|Draught fan|F-1|Crack found at inspection|",
    ]
    assert list(result.skipped) == [3, 5, 6]
    assert '"0/1/00" is no date' in result.warnings
    history = read_history(empty)
    assert history.dates == [datetime(2023, 3, 14, 14, 30), datetime(2023, 4, 2)]
    assert (history.costs, history.downtime_hours) == ([1200.5, 2000], [1.5, None])
    assert history.column("case_id") == ["1", "2"]
    assert len(history.select(equipment=result.cases[0]["equipment"])) == 2
    assert history.select(asset="p-2").column("description") == ["Bearing noisy"]


@pytest.mark.parametrize(
    "header",
    [
        "Auftrag;Auftragsart;Eckstarttermin;Kurztext;Technischer Platz;Equipment;Istkosten gesamt;Ausfalldauer (h)",
        "Orden;Clase de orden;Fecha de inicio;Texto breve;Ubicación técnica;Equipo;Coste total;Horas de parada",
        "N° OT;Type;Date de panne;Description;Emplacement;Équipement;Coût;Temps d'arrêt (h)",
        "OS;Tipo;Data;Descrição;Local de instalação;Equipamento;Custo;Tempo de parada (h)",
        "Order;Order Type;Bas. start date;Description;Functional Loc.;Equipment;Total act.costs;Breakdown dur.",
        "WO #;Maintenance type;Date raised;Problem;Line;Machine;Repair cost;Hours down",
    ],
)
def test_orders_in_other_words(csv_file, load, empty, header):
    text = f"{header}\n4001;PM01;03.04.2023;Öl läuft aus;Linie 1;Presse;1.234,50;2,5"
    result = load(csv_file(text, encoding="cp1252"))
    assert result.table("installation equipment functional_failure") == [
        "Linie 1|Presse|Öl läuft aus"
    ]
    history = read_history(empty)
    assert (history.dates, history.costs, history.downtime_hours) == (
        [datetime(2023, 4, 3)],
        [1234.5],
        [2.5],
    )


def test_ambiguous_dates_wait_for_the_flag(csv_file, load, empty):
    path = csv_file("Date,Asset,Description\n03/04/2023,Pump,Leak\n05/06/2023,Pump,Noise")
    first = load(path)
    assert "--date-order" in first.warnings
    assert (len(first.cases), len(read_history(empty))) == (2, 0)
    assert len(load(path, date_order="mdy").cases) == 2
    assert read_history(empty).dates == [datetime(2023, 3, 4), datetime(2023, 5, 6)]
    assert load(path, date_order="dmy").report.history_added == 0


def test_a_later_export_adds_only_its_new_orders(csv_file, load, empty):
    header = "Date,Asset,Description,Status,Cost\n"
    load(csv_file(header + "2023-01-20,Pump,Leak,Open,0"))
    later = header + "20/01/2023,Pump,Leak,Closed,50\n45000,Pump,Leak,Open,0"
    assert len(load(csv_file(later, "later.csv")).cases) == 2
    assert read_history(empty).dates == [datetime(2023, 1, 20), datetime(2023, 3, 15)]


def test_blanks_in_orders_are_not_as_above(csv_file, load):
    result = load(csv_file("Date,Asset,Description\n2023-01-02,Pump,Leak\n2023-01-03,,Noise"))
    assert result.table("equipment") == ["Pump", ""]


def test_a_history_resaved_by_a_spreadsheet_takes_more(csv_file, load, empty):
    text = "Date;Equipment;Cost;Shift\r\n25.01.2022;Presse é;1.200,5;B\r\n;;;\r\nsoon;Fan;;\r\n"
    empty.history_path.write_bytes(text.encode("cp1252"))
    load(csv_file("Date,Asset,Description\n2023-01-02,Pump,Leak"))
    history = read_history(empty)
    assert history.dates == [datetime(2022, 1, 25), datetime(2023, 1, 2)]
    assert (history.costs, history.column("Shift")) == ([1200.5, None], ["B", ""])
    assert history.column("equipment") == ["Presse é", "Pump"]
    assert "row 3" in history.warnings[0]


@pytest.mark.parametrize(
    ("text", "is_failure"),
    [
        ("500hr lube", False),
        ("Inspección semanal", False),
        ("Jahreswartung", False),
        ("Replace service brake pads", True),
        ("Repair leak found at service", True),
        ("Lubrication pump replaced", True),
    ],
)
def test_routine_work_is_told_by_its_text(csv_file, load, text, is_failure):
    assert (
        len(load(csv_file(f"Date,Asset,Description\n2023-01-02,Truck,{text}")).cases) == is_failure
    )


@pytest.mark.parametrize(
    ("header", "row", "cost", "hours"),
    [
        ("Gesamtkosten Plan;Gesamtkosten Ist;Ausfalldauer;Einheit", "90;40;90;MIN", 40, 1.5),
        ("ACTLABCOST;ACTMATCOST;ESTLABCOST;B/D time", "10;30;99;1h 30m", 40, 1.5),
        ("Labor $;Parts $;Downtime", "10,5;30;0 h", 40.5, 0),
        ("Cost center;Downtime cost;Downtime start;Downtime (h)", "4100;900;2023-01-02;2", None, 2),
    ],
)
def test_only_what_was_spent_and_lost_is_counted(csv_file, load, empty, header, row, cost, hours):
    result = load(csv_file(f"Date;Asset;Description;{header}\n2023-01-02;Pump;Leak;{row}"))
    history = read_history(empty)
    assert (history.costs, history.downtime_hours) == ([cost], [hours])
    assert result.table("equipment") == ["Pump"]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Order,Equipment,Description,Description,Bas. start", "41,1007,Pump,Seal leaks,20230314"),
        ("AUFNR,EQKTX,KTEXT,GSTRP", "41,Pump,Seal leaks,20230314"),
        ("Date,M/C Name,Nature of Problem", "14-Mar-23,Pump,Seal leaks"),
        ("Asset,OriginalShorttext,Date", "Pump,Seal leaks,2023-03-14"),
        ("Orden,Equipo,Texto breve,Día", "41,Pump,Seal leaks,14.03.2023"),
    ],
)
def test_the_text_and_the_name_of_the_machine(csv_file, load, empty, header, row):
    result = load(csv_file(f"{header}\n{row}"))
    assert result.table("equipment functional_failure") == ["Pump|Seal leaks"]
    assert read_history(empty).dates == [datetime(2023, 3, 14)]


def test_the_type_is_known_by_its_cells(csv_file, load):
    text = """
    Date,Asset,Description,Class
    2023-01-02,Pump,Change the oil filter,Preventive
    2023-01-03,Pump,Change the seal,Non-routine
    2023-01-04,Pump,Inspection for leaks,Planned
    """
    assert load(csv_file(text)).table("functional_failure") == ["Change the seal"]


def test_the_operations_of_one_order_are_one_failure(csv_file, load, empty):
    text = """
    Order,Date,Equipment,Description,Opr. short text,Cost
    41,2023-01-02,Pump,Seal leaks,Isolate,400
    41,2023-01-02,Pump,Seal leaks,Change seal,400
    42,2023-01-02,Pump,Seal leaks,Change seal,90
    """
    assert load(csv_file(text)).skipped == {3: "another line of the order in row 2"}
    assert read_history(empty).costs == [400, 90]
