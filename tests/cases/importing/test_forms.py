"""Forms as other teams lay them out. All are model-written."""

# A sheet's row stays on one line.
# ruff: noqa: E501
import pytest

from rcmcbr.errors import RcmcbrError

SOD = "severity occurrence detection"
HEADER = "Component|Failure mode|Effect|Cause|S|O|D|RPN"
PUMP = "Pump|Leaks|Spill|Seal|7|3|2|42"
FAN = "Fan|Stops|Heat|Belt|9|3|2|54"
ALL = f"equipment failure_mode failure_effect failure_cause {SOD} rpn"


@pytest.mark.parametrize(
    "header",
    [
        "Module|What could go wrong?|Harm|Why would it happen|How severe (1-10)|How often (1-10)|Detectable|Score",
        "Etapa do Processo / Função|Modo de falha|Efeito|Causa|SEV|OCU|DET|NPR",
        "Item.Function|Hazard|Effect|Cause|Si|Oi|Di|RPNi",
        "Modul|Fehler|Folgen des Fehlers|Hauptursache|Schwere|Auftrittswahrscheinlichkeit|Entdeckung|Risiko-Prioritäts-Zahl",
        "Part|Failure|Effect|Cause|Effect rating|Cause rating|Control rating|RPN",
    ],
    ids=lambda header: header[:12],
)
def test_more_headers(book, load, header):
    assert load(book(f"{header}\n{PUMP}")).table(ALL) == [PUMP]


def test_a_new_work_element_does_not_end_the_failure_above(book, load):
    text = """
2. Process Step|3. Process Work Element 4M Type|1. Failure Effects (FE)|Severity (S) of FE|2. Failure Mode (FM)|3. Failure Cause (FC)|O|D
Press|Machine|Noise|8|Bearing too high|Ram stops short|3|2
|Operator||||Cycle not finished|4|5
"""
    assert load(book(text)).table("failure_mode failure_effect severity failure_cause") == [
        "Bearing too high|Noise|8|Ram stops short",
        "Bearing too high|Noise|8|Cycle not finished",
    ]


@pytest.mark.parametrize(
    "guidance",
    [
        "Enter the part|Describe how it fails|Describe the impact|List the causes",
        "Part|The way it fails|The impact|The source|1-10|1-10|1-10|SxOxD",
        "a1|b|c|f|d|g|i|j",
        "部件|失效模式|失效影响|失效原因|严重度|频度|探测度",
        "e.g. Valve|e.g. Sticks|e.g. No flow|e.g. Dirt|5|5|5|125",
    ],
)
def test_guidance_is_no_case(book, load, guidance):
    result = load(book(f"{HEADER}\n{guidance}\n{PUMP}\n{FAN}"))
    assert result.table(ALL) == [PUMP, FAN]


def test_a_first_row_not_yet_rated_is_a_case(book, load):
    assert len(load(book(f"{HEADER}\nValve|Sticks|Stop|Dirt|TBD|TBD|TBD\n{PUMP}")).cases) == 2


@pytest.mark.parametrize(
    "foot",
    [
        "||||||Sum of all|96",
        "\nTop risks\nRank|Failure mode|RPN\n1|Stops|54",
        "\nRev|Date|Author|Change\nA|2020-01-01|E1|First issue",
        "\nTeam members\nName|Role|Signature\nE1|Engineer",
        "||||0|0|0|0",
        "Belt|N/A|-|-\nHose|-|-|-\nLamp|n/a|n/a|n/a",
    ],
)
def test_other_tables_and_unused_rows_are_no_cases(book, load, foot):
    assert load(book(f"{HEADER}\n{PUMP}\n{FAN}\n{foot}")).table(ALL) == [PUMP, FAN]


def test_a_page_title_does_not_become_the_component(book, load):
    text = f"{HEADER}\n{PUMP}\nPlant study|||||Rev B\n{HEADER}\n|||Hose||2|2|28"
    assert load(book(text)).table(ALL)[1] == "Pump|Leaks|Spill|Hose|7|2|2|28"


def test_a_later_header_may_order_the_columns_otherwise(book, load):
    again = (
        "Component|Failure mode|Effect|Cause|Shift|O|S|D|RPN\nFan|Stops|Heat|Belt|Night|3|9|2|54"
    )
    result = load(book(f"{HEADER}\n{PUMP}\n\n{again}"))
    assert result.table(ALL) == [PUMP, FAN]
    assert '"Shift" is a column that the first header lacks' in result.warnings


def test_a_mode_on_a_row_of_its_own_is_no_extra_case(book, load):
    text = f"{HEADER}\nPump|Leaks|Spill\n|||Seal|7|3|2|42\nValve|Sticks\n{FAN}"
    result = load(book(text))
    assert result.table("failure_mode failure_cause") == ["Leaks|Seal", "Sticks|", "Stops|Belt"]
    assert "heading" in result.skipped[2]


def test_an_item_without_failures_is_no_band(book, load):
    assert load(book(f"{HEADER}\n{PUMP}\nValve\n{FAN}")).table("section") == ["", ""]


def test_a_note_beside_an_item_does_not_hide_the_item(book, load):
    text = f"{HEADER}\n{PUMP}\nFan||||High risk\n|Stops|Heat|Belt|9|3|2|54"
    assert load(book(text)).table(ALL) == [PUMP, FAN]


def test_failures_that_start_like_guidance_are_cases(book, load):
    text = f"{HEADER}\nList printer|List is cut|List is lost|State unknown|7|3|2\n{FAN}"
    assert len(load(book(text)).cases) == 2


def test_a_symptom_does_not_end_its_mode(book, load):
    text = "Item|Failure mode|Symptom|Cause\nPump|Leaks|Drips|Seal\n||Sprays|Hose"
    assert load(book(text)).table("failure_mode") == ["Leaks", "Leaks"]


def test_numbered_bands(book, load):
    text = f"No|{HEADER}\n1|Hydraulics\n1.1|{PUMP}\n2|Air\n2.1|{FAN}"
    assert load(book(text)).table("section equipment") == ["Hydraulics|Pump", "Air|Fan"]


def test_tall_headers_without_merges(csv_file, load):
    text = """
    Función;Fallo Nº;Fallos potenciales;;Estado actual;;;Acción correctora;Responsable / plazo
    ;;Modos de fallo;Efectos;F;G;D
    Enfriar;1;Fuga;Parada;3;7;2;Cambiar junta;Taller
    """
    assert load(csv_file(text)).table(f"function failure_mode {SOD} task responsible") == [
        "Enfriar|Fuga|7|3|2|Cambiar junta|Taller"
    ]


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("S|O|D|RPN|CRIT|S|O|D|RPN", "7|3|2|42|21|7|1|2|14", "7|3|2|42|1|14"),
        ("Criticality|S|O|D|RPN|RPN rank", "21|7|3|2|42|1", "7|3|2|42||"),
        ("Revised occurrence|Severity|Occurrence|Detection", "1|7|3|2", "7|3|2|42|1|"),
        ("SEV|OCC|DET|pOCC|pRPN", "7|3|2|1|14", "7|3|2|42|1|14"),
        ("Severity|Severity score|Occurrence|Occurrence score|D", "High|7|Low|3|2", "7|3|2|42||"),
        ("Safety impact|Severity|Occurrence|Detection", "1|7|3|2", "7|3|2|42||"),
        ("Time to detect (h)|S|Number of occurrences|O|D", "1|7|1|3|2", "7|3|2|42||"),
        ("Severity|Failure rate (1-10)|Failure detection", "7|3|2", "7|3|2|42||"),
        ("Severity|Occurrence|Detection", "S7|O3|D2", "7|3|2|42||"),
    ],
)
def test_which_figures_are_the_ratings(book, load, header, row, expected):
    result = load(book(f"Failure mode|{header}\nLeaks|{row}"))
    assert result.table(f"{SOD} rpn occurrence_after rpn_after") == [expected]


def test_counts_of_failures_are_not_ratings(book, load):
    result = load(book("Failure mode|S|Frequency\nLeak|8|14\nJam|7|3\nTrip|5|37\nWear|5|2"))
    assert result.table("occurrence Frequency")[:2] == ["|14", "|3"]
    assert '"Frequency" does not hold ratings' in result.warnings


def test_the_measure_before_the_residual_risk_is_the_task(book, load):
    text = "Failure mode|S|P|Risk control measures|Residual S|Residual P\nLeaks|7|3|Add a tray|7|1"
    assert load(book(text)).table("task controls") == ["Add a tray|"]


def test_a_description_after_a_tag_names_the_equipment(book, load):
    text = "Tag|Description|Failure mode|Failure mechanism|Cause 1|Cause 2\nP-1|Pump|Leaks|Wear|Grit|Heat"
    assert load(book(text)).table("equipment failure_cause") == ["Pump|Grit; Heat"]


def test_a_worked_example_gives_way_to_the_study(book, load):
    path = book(f"{HEADER}\n{PUMP}\n{FAN}", Example=f"{HEADER}\n{PUMP}\n{FAN}\n{FAN}")
    assert load(path).table("source_sheet") == ["Main", "Main"]


def test_a_missing_failure_mode_is_pointed_out(book, load):
    assert "HEADER=failure_mode" in load(book("Item|Ups|Cause\nPump|Leaks|Seal")).warnings


def test_a_table_on_its_side_is_refused(book, load):
    text = "Component|Pump|Fan\nFailure mode|Leaks|Stops\nEffect|Spill|Heat\nCause|Seal|Belt"
    with pytest.raises(RcmcbrError, match="Transpose"):
        load(book(text))
