# A sheet's row stays on one line.
# ruff: noqa: E501
import csv

import openpyxl
import pytest

SOD = "severity occurrence detection"
FAILURE = "failure_mode failure_effect failure_cause"


@pytest.fixture(params=["xlsx", "csv"])
def sheet(request, book):
    """The layout as a workbook, and as the CSV that a spreadsheet saves, which has no merges."""

    def write(*arguments, **options):
        path = book(*arguments, **options)
        if request.param == "xlsx":
            return path
        with path.with_suffix(".csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(openpyxl.load_workbook(path)["Main"].values)
        return path.with_suffix(".csv")

    return write


def test_classic_aiag_form(sheet, load):
    title = "POTENTIAL FAILURE MODE AND EFFECTS ANALYSIS\n\nSystem:|Cooling water|||Prepared by:|E1"
    text = f"""{title}{chr(10) * 17}
Item / Function|Potential\\nFailure Mode|Potential Effect(s) of Failure|S\\ne\\nv|Class|Potential Cause(s)/ Mechanism(s) of Failure|Occur-\\nrence|Current Design Controls||Detec|R.P.N.|Recommended Action(s)|Responsibility & Target Completion Date|Action Results
|||||||Prevention|Detection|||||Actions Taken|Sev|Occ|Det|RPN
What is it?|How can it fail?|What happens?|How bad?||Why?|How often?|||How well?
Pump|Leaks|Flooding|7|CC|Worn seal|4|Flush|Rounds|3|84|Replace seal|TM|Done|7|2|3|42
|||||Loose gland|2||Rounds|5|70
|Seizes|No flow|9||Dry running|3|||6|162|Fit a switch
Item / Function|Potential\\nFailure Mode|Potential Effect(s) of Failure|S\\ne\\nv|Class|Potential Cause(s)/ Mechanism(s) of Failure|Occur-\\nrence|Current Design Controls||Detec|R.P.N.|Recommended Action(s)|Responsibility & Target Completion Date|Action Results
|||||||Prevention|Detection|||||Actions Taken|Sev|Occ|Det|RPN
|||||Bearing wear|2|||4|72
|||||||||||Train the crew
Fan|Vibrates|||||||||||

Severity|1 = no effect|10 = hazardous
Detection|1 = certain|10 = impossible
Approved by:|E2|Date:|2024-01-05"""
    result = load(sheet(text, "H21:I21 N21:R21"))
    assert result.table(f"installation equipment {FAILURE} {SOD} rpn") == [
        "Cooling water|Pump|Leaks|Flooding|Worn seal|7|4|3|84",
        "Cooling water|Pump|Leaks|Flooding|Loose gland|7|2|5|70",
        "Cooling water|Pump|Seizes|No flow|Dry running|9|3|6|162",
        "Cooling water|Pump|Seizes|No flow|Bearing wear|9|2|4|72",
        "Cooling water|Fan|Vibrates||||||",
    ]
    assert result.table("controls task responsible occurrence_after source_row")[::3] == [
        "Flush; Rounds|Replace seal|TM|2|24",
        "|Train the crew|||29",
    ]
    assert list(result.skipped) == [23, 27, 28, 30, 33, 34, 35]


def test_aiag_vda_form(sheet, load):
    text = """
STRUCTURE ANALYSIS (STEP 2)|||FUNCTION ANALYSIS (STEP 3)|||FAILURE ANALYSIS (STEP 4)||||RISK ANALYSIS (STEP 5)|||||OPTIMIZATION (STEP 6)
1. Next Higher Level|2. Focus Element|3. Next Lower Level or Characteristic Type|1. Next Higher Level Function and Requirement|2. Focus Element Function and Requirement|3. Next Lower Level Function and Requirement or Characteristic|1. Failure Effects (FE) to the Next Higher Level Element and/or End User|Severity (S) of FE|2. Failure Mode (FM) of the Focus Element|3. Failure Cause (FC) of the Next Lower Element or Characteristic|Current Prevention Control (PC) of FC|Occurrence (O) of FC|Current Detection Controls (DC) of FC or FM|Detection (D) of FC/FM|DFMEA AP|DFMEA Preventive Action|DFMEA Detection Action|Responsible Person's Name|Status|Severity (S)|Occurrence (O)|Detection (D)
Hoist|Brake|Lining|Lift loads|Hold the drum|Give friction|Load drops|10|Slips|Lining worn|Wear margin|3|Load test|4|H|Gauge the lining|Add a sensor|TM|Open|10|2|2
||||||||Sticks open|Spring broken|Rated spring|2|Load test|5|M
"""
    result = load(sheet(text, "A1:C1 D1:F1 G1:J1 K1:O1 P1:V1"))
    assert result.table(f"installation equipment function {FAILURE} {SOD}") == [
        "Hoist|Brake|Hold the drum|Slips|Load drops|Lining worn|10|3|4",
        "Hoist|Brake|Hold the drum|Sticks open|Load drops|Spring broken|10|2|5",
    ]
    first = result.cases[0]
    assert (first["controls"], first["task"]) == ("Wear margin; Load test", "Gauge the lining")
    assert (first["status"], first["Status (imported)"], first["detection_after"]) == (
        "",
        "Open",
        "2",
    )


def test_fmeca_with_grouped_effects_and_categories(sheet, load):
    text = """
Identification Number|Item/Functional Identification (Nomenclature)|Function|Failure Modes and Causes|Mission Phase / Operational Mode|Failure Effects|||Failure Detection Method|Compensating Provisions|Severity Class|Failure Rate|Remarks
|||||Local Effects|Next Higher Level|End Effects
1.1|Relief valve|Limit pressure|Stuck closed|Running|No relief|Vessel overpressure|Rupture|Bench test|Burst disc|I|0.002
1.2|||Stuck open|Running|Vents|Low pressure|Lost output|Noise||III|0.01
"""
    result = load(sheet(text, "F1:H1 A1:A2 B1:B2 C1:C2 D1:D2 K1:K2"))
    assert result.table("equipment function failure_mode failure_effect controls severity") == [
        "Relief valve|Limit pressure|Stuck closed|No relief; Vessel overpressure; Rupture|"
        "Bench test; Burst disc|5",
        "Relief valve|Limit pressure|Stuck open|Vents; Low pressure; Lost output|Noise|3",
    ]


def test_rcm_information_worksheet(sheet, load):
    text = """
RCM II INFORMATION WORKSHEET||SYSTEM|Gas turbine||Facilitator:
||SUB-SYSTEM|Exhaust||Auditor:

FUNCTION||FUNCTIONAL FAILURE (Loss of function)||FAILURE MODE (Cause of failure)||FAILURE EFFECT (What happens when it fails)
1|To channel the gas|A|Unable to channel gas|1|Silencer mountings corroded|Turbine trips
||B|Gas flow restricted|1|Baffle falls off|Temperature rises
||||2|Bird nest in the stack|Back pressure
"""
    result = load(sheet(text, "A4:B4 C4:D4 E4:F4"))
    assert result.table("installation equipment function functional_failure failure_mode") == [
        "Gas turbine|Exhaust|To channel the gas|Unable to channel gas|Silencer mountings corroded",
        "Gas turbine|Exhaust|To channel the gas|Gas flow restricted|Baffle falls off",
        "Gas turbine|Exhaust|To channel the gas|Gas flow restricted|Bird nest in the stack",
    ]


HEADERS = [
    "Equipo|Función|Modo de Fallo Potencial|Efecto(s) del fallo|Causas potenciales|Controles actuales|G|O|D|NPR|Acciones recomendadas",
    "COMPONENTE|FUNCION|MODOS DE FALLA|EFECTOS DE LA FALLA|CAUSA DE LA FALLA|Método de detección|Severidad|Ocurrencia|Detección|I.P.R.|Tarea propuesta",
    "Organe|Fonction|Modes de défaillance|Effets sur le système|Causes de la défaillance|Détection|Gravité|Fréquence|Non-détection|Criticité|Actions à engager",
    "Equipamento|Função|Modo de Falha Potencial|Efeitos da falha|Causa(s)|Controles atuais|Severidade|Ocorrência|Detecção|NPR|Ações recomendadas",
    "Bauteil|Funktion|Mögliche Fehler|Mögliche Fehlerfolgen|Mögliche Fehlerursachen|Entdeckungsmaßnahmen|B|A|E|RPZ|Empfohlene Abstellmaßnahmen",
    "Systemelement|Funktion|Fehlerart|Auswirkung|Ursache|Derzeitige Prüfmaßnahmen|Bedeutung (B)|Auftreten (A)|Entdeckung (E)|Risikoprioritätszahl|Maßnahmen",
    "1. Equipement|2. Funtion|3. Failiure Mode|4. Efects|5. Casue|6. Detection|7. Severty (1-10)|8. Occurance|9. Detectabilty|10. RPN (SxOxD)|11. Recomended actions",
    "asset_name|item_function_description|failure_mode_description|effect_of_failure_mode|cause_of_failure_mode|how_is_it_detected|SEV rating|OCC rating|DET rating|Risk score|proposed_maintenance_task",
    "Machine|Purpose|What can go wrong?|Consequences|Root cause|Existing safeguards|Consequence|Likelihood|Detectability|Risk Priority No.|Mitigation",
    "Part name|Function\\nWhat should it do?|Failure mode\\nIn what way does the function fail?|Effects\\nWhat is the impact?|Causes\\nWhat causes the failure mode?|Controls\\nHow is the cause found?|SEV\\nHow severe is the effect?|OCC\\nHow often?|DET\\nHow well?|RPN|Actions recommended",
    "Component / Componente|Function / Función|Failure mode / Modo de fallo|Effect / Efecto|Cause / Causa|Controls / Controles|Severity / Severidad|Occurrence / Ocurrencia|Detection / Detección|RPN / NPR|Action / Acción",
]


@pytest.mark.parametrize("header", HEADERS, ids=lambda header: header[:20])
def test_headers_in_other_words(book, load, header):
    row = "Pump|Move water|Leaks|Flooding|Worn seal|Daily rounds|7|4|3|84|Replace the seal"
    result = load(book(f"Plant study\n\n{header}\n{row}", left=3))
    assert result.table(f"equipment function {FAILURE} controls {SOD} rpn task") == [row]


def test_a_header_split_over_three_rows(sheet, load):
    text = """
|Potential|Potential|S|Potential|O|D
Process|Failure|Effects|E|Causes|C|E
Step|Mode|of Failure|V|of Failure|C|T
Filling|Underfill|Rejects|5|Blocked nozzle|3|2
"""
    assert load(sheet(text)).table(f"equipment {FAILURE} {SOD}") == [
        "Filling|Underfill|Rejects|Blocked nozzle|5|3|2"
    ]


def test_bands_name_the_section_and_end_the_runs(sheet, load):
    text = """
Equipment|Failure mode|Effect|S|O|D
Boiler house
Burner|No flame|No steam|8|2|2
|Soot||3|4|5

Area: Packing
Wrapper|Film tears|Stops|4|6|1
Total||||12
"""
    result = load(sheet(text, "A2:F2 A6:F6"))
    assert result.table("section equipment failure_mode failure_effect") == [
        "Boiler house|Burner|No flame|No steam",
        "Boiler house|Burner|Soot|",
        "Packing|Wrapper|Film tears|Stops",
    ]
    assert list(result.skipped) == [2, 6, 8]


def test_an_outline_with_each_level_on_its_own_row(sheet, load):
    text = """
System|Component|Failure mode|Cause|S|O|D
Hydraulics
|Pump
||Leaks|Worn seal|4|3|2
||"|Cracked case|4|1|2
|Hose
||Bursts|Chafing|5|2|2
Brakes
||Fade|Heat|5|2|3
"""
    assert load(sheet(text)).table("installation equipment failure_mode failure_cause") == [
        "Hydraulics|Pump|Leaks|Worn seal",
        "Hydraulics|Pump|Leaks|Cracked case",
        "Hydraulics|Hose|Bursts|Chafing",
        "Brakes||Fade|Heat",
    ]


def test_merged_cells_reach_down_in_any_column(book, load):
    text = """
Component|Failure mode|Cause|Controls|S|O|D
Pump|Leaks|Worn seal|Rounds|4|3|2
||Cracked case|||1|
||Loose bolts|||2|3
"""
    result = load(book(text, "A2:A4 D2:D3 G2:G3"))
    assert result.table(f"controls {SOD}") == ["Rounds|4|3|2", "Rounds|4|1|2", "|4|2|3"]


def test_each_page_may_have_its_own_title(sheet, load):
    page = "FMEA sheet\nMachine:|{}\nFailure mode|Effect|Cause|S|O|D\n{}|Stops|Wear|4|3|2\n\n"
    result = load(sheet(page.format("Lathe", "Chatter") + page.format("Press", "Drifts")))
    assert result.table("equipment failure_mode") == ["Lathe|Chatter", "Press|Drifts"]


def test_failures_that_look_like_footnotes_are_cases(sheet, load):
    text = """
Component|Failure mode|Effect
Key|Sheared|Shaft spins free
Scale|Drifts|Wrong weight

Total loss valve|Sticks|No oil
Frequency converter|Trips|Stops

Notes:
Reviewed at the yearly meeting|see minutes
"""
    result = load(sheet(text))
    assert result.table("failure_mode") == ["Sheared", "Drifts", "Sticks", "Trips"]


def test_the_papers_codes(csv_file, load):
    text = """
    IDP;S;I;E;F;FF;FM;FE;RPN;MC;PT;II;R
    7;EW;Resmas;Axis;Fit the format;Out of range;Encoder slips;Scrap;299,6;OM;Grease it;23;TM
    """
    columns = "original_id section installation equipment function functional_failure failure_mode"
    assert load(csv_file(text)).table(
        f"{columns} severity rpn policy task interval responsible"
    ) == ["7|EW|Resmas|Axis|Fit the format|Out of range|Encoder slips||299.6|OM|Grease it|23|TM"]


def test_policies_and_intervals(csv_file, load):
    text = """
    Component,Failure mode,Frequency,Strategy,Task,Task frequency,Source
    Belt,Snaps,3,On-condition,Look at it,Monthly,OEM
    Lamp,Dark,5,Run to failure,,,OEM
    Seal,Leaks,2,Whatever,Renew it,At each stop,Crew
    """
    result = load(csv_file(text))
    assert result.table(
        "occurrence policy policy_text interval interval_unit interval_text source"
    ) == [
        "3|CBM||1|months||",
        "5|CM|||||",
        "2||Whatever|||At each stop|",
    ]


def test_the_sheet_of_failures_is_chosen_and_others_are_named(book, load):
    header = "Component|Failure mode|Effect|S|O|D\n"
    path = book(
        header + "Pump|Leaks|Flood|4|3|2\nFan|Stops|Heat|3|3|3",
        Cover="Study of the plant\nAuthor:|E1",
        Scales="Rating|Effect|Description\n1|None|No effect\n2|Minor|Slight\n3|Major|Line stops",
        Template=header,
        Old=header + "Pump|Leaks|Flood|4|3|2",
    )
    result = load(path)
    assert (result.table("source_sheet"), result.report.other_sheets) == (["Main"] * 2, ["Old"])


def test_formula_errors_are_blank_with_a_warning_and_not_as_above(book, load):
    result = load(
        book("Item|Failure mode|Effect|S|O|D\nPump|Leaks|Flood|4|3|2\n|Leaks|#REF!|#N/A|3|2")
    )
    assert result.table("failure_effect severity") == ["Flood|4", "|"]
    assert 'row 3, column "Effect": "#REF!"' in result.warnings


def test_map_overrides_and_finds_a_header_in_any_language(book, load):
    path = book("Analiza\nUrządzenie|Usterka|Uwagi|Effect\nPompa|Wyciek|pilne|x")
    mapping = {"urzadzenie": "equipment", "B": "failure_mode", "Effect": "ignore"}
    assert load(path, mapping=mapping).table(
        "equipment failure_mode Uwagi failure_effect Effect"
    ) == ["Pompa|Wyciek|pilne||"]


def test_a_workspace_adds_its_own_headers(book, load, empty):
    own = '[headers]\nfailure_mode = "usterka"\nequipment = ["urządzenie"]'
    (empty.folder / "headers.toml").write_text(own, encoding="utf-8")
    result = load(book("Urządzenie|Usterka\nPompa|Wyciek"))
    assert result.table("equipment failure_mode") == ["Pompa|Wyciek"]


@pytest.mark.parametrize(
    "foot",
    [
        "\nRating|Severity|Occurrence|Detection\n1|No effect|Remote|Certain\n10|Hazardous|Daily|Never",
        "\nSeverity scale\n1-3|Minor annoyance|Nobody notices\n8-10|Dangerous|People are hurt",
        "Legend\nS = Severity|O = Occurrence|D = Detection",
        "\nPrepared by||Approved by\nE1||E2\nDate|2024-01-05",
        "\nThis sheet is uncontrolled when printed",
        "\n|Signature: ________|Date: ________",
        "Page 1 of 2",
    ],
)
def test_the_foot_holds_no_cases(book, load, foot):
    text = f"""
Prepared by|E1|Revision|Second
Failure mode|Effect|Cause|Controls|S|O|D
Say how it fails|Say what follows|Say why|List them|Rate how bad it is|Rate how often|Rate how hidden
Leaks|Flood|Seal|Rounds|4|3|2
Stops|Heat|Belt||3|3|3
{foot}"""
    result = load(book(text))
    assert result.table("failure_mode severity") == ["Leaks|4", "Stops|3"]
    assert [found.column.header for found in result.report.columns][:2] == [
        "Failure mode",
        "Effect",
    ]


def test_unrated_failures_after_a_blank_row_are_cases(book, load):
    text = "Item|Failure mode|Effect|S|O|D\nPump|Leaks|Flood|4|3|2\n\nFan|Stops|Heat\n\n|Rattles"
    assert load(book(text)).table("equipment failure_mode") == [
        "Pump|Leaks",
        "Fan|Stops",
        "Fan|Rattles",
    ]


def test_groups_over_short_subheadings(sheet, load):
    text = """
No.|Equipment||Failure|||Initial risk||||Action|Residual risk
|Tag|Name|Mode|Cause|Effect|S|O|D|RPN||S|O|D|RPN
1|P-101|Feed pump|Leaks|Seal|Flood|7|4|3|84|Renew it|7|2|3|42
2|||Stops|Fuse|No flow|5|2|1|10
"""
    result = load(sheet(text, "A1:A2 B1:C1 D1:F1 G1:J1 K1:K2 L1:O1"))
    assert result.table(f"equipment Tag {FAILURE} {SOD} task rpn_after") == [
        "Feed pump|P-101|Leaks|Flood|Seal|7|4|3|Renew it|42",
        "Feed pump|P-101|Stops|No flow|Fuse|5|2|1||",
    ]


def test_a_severity_is_carried_down_only_with_its_effect(sheet, load):
    text = """
Component|Failure mode|Effect|S|Cause|O|D
Pump|Leaks|Spill|4|Worn seal|3|2
||||Cracked case|1|2
||Spill||Loose bolts|2|3
"""
    assert load(sheet(text)).table("severity") == ["4", "4", ""]
