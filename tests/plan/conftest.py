import os
import shutil
import subprocess

import pytest

from rcmcbr.cases.workspace import Workspace
from rcmcbr.tables.writer import csv_bytes

TASK = {
    "installation": "Line 1",
    "equipment": "Pump",
    "functional_failure": "Leaks",
    "policy": "TBM",
    "task": "Replace the seal",
    "interval": "1 month",
    "responsible": "TM",
}


@pytest.fixture
def plant(tmp_path, monkeypatch):
    """plant({...}, {...}) is the default case base: each case is TASK but for the given cells."""

    def make(*changes, settings=""):
        rows = [{"id": str(number), **TASK, **cells} for number, cells in enumerate(changes, 1)]
        header = list(dict.fromkeys(("id", *TASK, *(name for row in rows for name in row))))
        workspace = Workspace(tmp_path / "plant" / "cases.csv")
        workspace.folder.mkdir(exist_ok=True)
        lines = [[row.get(name, "") for name in header] for row in rows]
        workspace.casebase.write_bytes(csv_bytes([header, *lines]))
        workspace.settings_path.write_text(settings, encoding="utf-8")
        monkeypatch.setenv("RCMCBR_CASEBASE", str(workspace.casebase))
        return workspace

    return make


def _program(*names):
    found = next(filter(None, map(shutil.which, names)), None)
    return found or pytest.skip(f"{names[0]} is not on PATH")


@pytest.fixture
def chromium(tmp_path):
    """chromium(page, *flags) opens a local file, and returns what Chromium prints."""
    command = [
        _program("chromium", "chromium-browser", "google-chrome"),
        *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
        *("--disable-background-networking", "--disable-component-update"),
        f"--user-data-dir={tmp_path / 'browser'}",
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]

    def visit(page, *flags):
        words = [*command, *flags, page.as_uri()]
        return subprocess.run(words, capture_output=True, check=True, timeout=180).stdout.decode()

    return visit


@pytest.fixture
def libreoffice(tmp_path):
    """libreoffice(file, ...) opens each, and returns it saved as flat OpenDocument XML."""
    program, folder = _program("soffice", "libreoffice"), tmp_path / "office"

    def convert(*files):
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        words = [program, profile, "--headless", "--convert-to", "fods", "--outdir", folder, *files]
        subprocess.run(words, capture_output=True, check=True, timeout=180)
        return [folder / f"{file.stem}.fods" for file in files]

    return convert
