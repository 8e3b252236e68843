"""The studies that can be opened, each read once to learn its title or its fault."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rcmcbr.cases.workspace import Workspace, starter_folder, starter_workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.study.loading import open_study
from rcmcbr.faulttree.study.record import Study
from rcmcbr.reports.document import Block, Cell, Document, Facts, Paragraph
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.sources import load_ratings
from rcmcbr.tables.toml_file import read_toml
from rcmcbr.tui.session import Session
from rcmcbr.wording import counted


@dataclass(frozen=True)
class Shelved:
    """`study` is None for a ranking, and for a file with a `problem`."""

    path: Path
    title: str
    size: str = ""
    study: Study | None = None
    problem: str = ""
    notes: tuple[str, ...] = ()

    @property
    def is_example(self) -> bool:
        return self.path.parent == starter_folder() / "studies"

    @property
    def cells(self) -> list[Cell]:
        kind = "Broken" if self.problem else "Fault tree" if self.study else "Ranking"
        return [self.title + " (example)" * self.is_example, kind, self.size, self.path.name]

    def document(self) -> Document:
        if self.problem:
            advice = "Correct the file and save it. It is read again by itself."
            return Document("Cannot be read", [Paragraph(self.problem), Paragraph(advice, "note")])
        lead = "Failures that were rated to find which to work on first."
        pairs = []
        if study := self.study:
            failure = study.failure or study.model.top
            lead = f'What can lead to "{failure}", how likely it is, and what to check first.'
            pairs = [("Equipment", study.equipment), ("Source", study.credit), ("Note", study.note)]
        pairs += [*(("Note", note) for note in self.notes), ("File", str(self.path))]
        blocks: list[Block] = [Paragraph(lead, "verdict"), Facts([p for p in pairs if p[1]])]
        return Document(self.title, blocks)


def read_shelf(session: Session) -> list[Shelved]:
    """The workspace's studies, then the shipped examples that it has no copy of."""
    workspace = session.workspace
    own = workspace.studies()
    examples = starter_workspace().studies()
    paths = [*own.values(), *sorted(workspace.studies_folder.glob("*.xml"))]
    paths += [path for name, path in examples.items() if name not in own]
    return [read_shelved([path], workspace) for path in paths]


def read_shelved(paths: Sequence[Path], workspace: Workspace) -> Shelved:
    """Only an Open-PSA model can have more than one path."""
    path = paths[0]
    try:
        is_toml = len(paths) == 1 and path.suffix.casefold() == ".toml"
        if is_toml and read_toml(path).get("kind") == "ranking":
            ratings, _, _ = load_ratings(path, RankOptions(), workspace.casebase)
            size = counted(len(ratings), "failure")
            return Shelved(path, ratings.source, size, notes=ratings.notes)
        study = open_study(paths, workspace.casebase)
    except RcmcbrError as error:
        return Shelved(path, path.stem, problem=str(error))
    return Shelved(path, study.title, counted(len(study.model.events), "cause"), study)
