"""Unfinished revisions. They are the user's own, and kept even if the workspace is read-only."""

import hashlib
import json
import os
import uuid
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path

from rcmcbr.cases.workspace import Workspace, default_casebase, make_folder
from rcmcbr.cycle.revision import Revision
from rcmcbr.tables.atomic import write_atomically

FORMAT = 1


@dataclass(frozen=True)
class Draft:
    name: str
    revision: Revision
    step: str
    saved: datetime


class Drafts:
    def __init__(self, workspace: Workspace) -> None:
        key = hashlib.sha256(os.fsencode(workspace.casebase.resolve())).hexdigest()[:16]
        self.folder = default_casebase().parent / "drafts" / key

    def save(self, revision: Revision, step: str = "", name: str = "") -> str:
        """Returns the draft's name; pass it again to replace that draft."""
        name = name or uuid.uuid4().hex
        make_folder(self.folder)
        text = json.dumps({"format": FORMAT, "step": step, "revision": asdict(revision)})
        write_atomically(self.folder / f"{name}.json", text.encode())
        return name

    def all(self) -> list[Draft]:
        """Newest first. A file that cannot be read is passed over and left in place."""
        drafts = []
        for path in self.folder.glob("*.json"):
            with suppress(OSError, ValueError, KeyError, TypeError):
                drafts.append(read_draft(path))
        return sorted(drafts, key=lambda draft: draft.saved, reverse=True)

    def discard(self, name: str) -> None:
        with suppress(OSError):
            (self.folder / f"{name}.json").unlink()


def read_draft(path: Path) -> Draft:
    data = json.loads(path.read_bytes())
    if data["format"] != FORMAT:
        raise ValueError(f"{path} is a draft of another format")
    fields = data["revision"]
    revision = Revision(**{**fields, "evidence": tuple(fields["evidence"])})
    return Draft(path.stem, revision, data["step"], datetime.fromtimestamp(path.stat().st_mtime))
