"""Changing one opinion of a saved study, and nothing else in its files."""

import codecs
from dataclasses import replace
from pathlib import Path

import tomlkit

from rcmcbr.cases.workspace import Workspace, make_folder, starter_folder
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.faulttree.study.judgement import Panel, judge, judged_event
from rcmcbr.faulttree.study.loading import load_study
from rcmcbr.faulttree.study.opinions import About, Question
from rcmcbr.faulttree.study.record import Study
from rcmcbr.faulttree.study.sheets import read_sheet, sheet_paths
from rcmcbr.tables.atomic import write_atomically
from rcmcbr.tables.decoding import read_bytes
from rcmcbr.tables.delimited import read_delimited
from rcmcbr.tables.text import name_key
from rcmcbr.tables.toml_fields import Fields
from rcmcbr.tables.toml_file import read_toml, read_toml_text
from rcmcbr.tables.writer import csv_text, unguard


def set_opinion(
    path: Path,
    workspace: Workspace,
    event: str,
    expert: str,
    term: str,
    *,
    hours: float | None = None,
    about: About = "probability",
) -> Study:
    """The study as it then is. A blank term withdraws the opinion; `hours` picks one of several.

    A change that would leave the study unreadable is refused. A shipped study is first copied
    into the workspace, so the result's files may not be those given.
    """
    study = load_study(path, workspace)
    if study.panel is None:
        raise RcmcbrError(f"{path} has no opinions to change. Add them to the file first.")
    if expert not in study.panel.experts:
        raise unknown_choice("expert", expert, study.panel.experts, str(path))
    question = _find(study.panel, event, about, hours, path)
    term = term.strip()
    _check(study.panel, question, expert, term)
    if _is_shipped(path) and not _is_shipped(workspace.casebase):
        path = _copied(study, workspace)
    if question.in_sheet:
        sheet = sheet_paths(Fields(read_toml(path), str(path)), path.parent)["opinions"]
        write_atomically(sheet, _edited_sheet(sheet, study.panel, question, expert, term))
    else:
        write_atomically(path, _edited_toml(path, question, expert, term))
    return load_study(path, workspace)


def _find(panel: Panel, event: str, about: About, hours: float | None, path: Path) -> Question:
    asked = [j.question for j in panel.judgements if j.question.about == about]
    questions = [question for question in asked if question.event == event]
    if not questions:
        names = dict.fromkeys(question.event for question in asked)
        raise unknown_choice(f"event with opinions of its {about}", event, names, str(path))
    found = [question for question in questions if hours in (None, question.hours)]
    if len(found) != 1:
        times = ", ".join(f"{question.hours:g}" for question in questions if question.hours)
        advice = f"Choose one of these hours: {times}" if times else "Leave out the hours"
        raise RcmcbrError(f"{path}: cannot tell which opinion of {event} is meant. {advice}.")
    return found[0]


def _check(panel: Panel, question: Question, expert: str, term: str) -> None:
    answers = {name: text for name, text in {**question.answers, expert: term}.items() if text}
    changed = judge(replace(question, answers=answers), panel.scores, panel.methods[question.about])
    if question.about != "repair_hours":
        judgements = panel.events[question.event].judgements
        judged_event(changed if j.question is question else j for j in judgements)


def _is_shipped(path: Path) -> bool:
    return path.resolve().is_relative_to(starter_folder())


def _copied(study: Study, workspace: Workspace) -> Path:
    copies = {workspace.studies_folder / file.name: file for file in study.files}
    for copy in copies:
        if copy.exists():
            raise RcmcbrError(f"{copy} already exists. Open that study, or rename the file.")
    make_folder(workspace.studies_folder)
    # The study goes last, so that it is never there without its tables.
    for copy, file in reversed(copies.items()):
        write_atomically(copy, read_bytes(file))
    return next(iter(copies))


def _edited_toml(path: Path, question: Question, expert: str, term: str) -> bytes:
    document = tomlkit.parse(read_toml_text(path))
    events = document["events"]
    event = next(table for name, table in events.items() if name.strip() == question.event)
    answers = event["opinions" if question.about == "probability" else question.about]
    if isinstance(answers, list):
        answers = answers[question.index]
    spellings = (key for key in answers if name_key(key) == name_key(expert))
    key = expert if expert in answers else next(spellings, expert)
    answers[key] = term
    newline = "\r\n" if b"\r\n" in read_bytes(path) else "\n"
    return tomlkit.dumps(document).replace("\n", newline).encode("utf-8")


def _edited_sheet(path: Path, panel: Panel, question: Question, expert: str, term: str) -> bytes:
    if path.suffix.casefold() not in (".csv", ".tsv", ".txt"):
        raise RcmcbrError(f"{path} is a workbook. Change the opinion there, or save it as CSV.")
    table, data = read_sheet(path, ("event", "hours", *panel.experts)), read_bytes(path)
    file = read_delimited(data, str(path))
    rows = [[unguard(cell) for cell in row] for row in file.rows]
    event_key = name_key(table.require("event", "id"))
    above = reversed(rows[: table.row_numbers[0] - 1])
    header = next(row for row in above if event_key in map(name_key, row))
    keys = [name_key(cell) for cell in header]
    if expert in header or name_key(expert) in keys:
        position = header.index(expert) if expert in header else keys.index(name_key(expert))
    else:
        position = max(map(len, rows))
        _put(header, position, expert)
    _put(rows[table.row_numbers[question.index] - 1], position, term)
    text = csv_text(rows, delimiter=file.delimiter, newline="\r\n" if b"\r" in data else "\n")
    plain = text.isascii() and not data.startswith(codecs.BOM_UTF8)
    return text.encode("utf-8" if plain else "utf-8-sig")


def _put(row: list[str], position: int, text: str) -> None:
    row.extend([""] * (position + 1 - len(row)))
    row[position] = text
