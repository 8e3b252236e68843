"""The folder around a case base: its settings, history, studies and data overrides."""

import os
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.atomic import save_failure, write_atomically
from rcmcbr.tables.toml_file import read_toml, read_toml_text

PathLike = str | os.PathLike[str]


def user_path(name: PathLike) -> Path:
    """With ~ as the home folder, which the shells of Windows leave to the program."""
    return Path(os.path.expanduser(name))  # noqa: PTH111 - Path.expanduser raises on "~$book.xlsx"


@dataclass(frozen=True)
class Workspace:
    casebase: Path

    @property
    def folder(self) -> Path:
        return self.casebase.parent

    @property
    def settings_path(self) -> Path:
        return self.folder / "rcmcbr.toml"

    @property
    def history_path(self) -> Path:
        return self.folder / "history.csv"

    @property
    def studies_folder(self) -> Path:
        return self.folder / "studies"

    @property
    def state_folder(self) -> Path:
        """Locks, backups, drafts and the last id given. It may not exist yet."""
        return self.folder / ".rcmcbr"

    def settings(self, section: str, keys: Collection[str] | None = None) -> dict[str, Any]:
        """One table of rcmcbr.toml; empty if there is none. The caller checks its values.

        Any key but `keys` is refused: a misspelt one would silently leave a default in force.
        """
        if not self.settings_path.exists():
            return {}
        values = read_toml(self.settings_path).get(section, {})
        if not isinstance(values, dict):
            raise RcmcbrError(f"{self.settings_path}: write {section} as a table, [{section}].")
        for key in values:
            if keys is not None and key not in keys:
                raise unknown_choice("setting", key, keys, f"{self.settings_path}, [{section}]")
        return values

    def save_settings(self, section: str, values: Mapping[str, Any]) -> None:
        """Set these keys of one table, keeping the rest of the file and its comments."""
        import tomlkit

        self.settings(section)
        text = read_toml_text(self.settings_path) if self.settings_path.exists() else ""
        document = tomlkit.parse(text)
        document.setdefault(section, tomlkit.table()).update(values)
        write_atomically(self.settings_path, tomlkit.dumps(document).encode())

    def override(self, name: str) -> Path | None:
        """The workspace's own version of a shipped data file, if it has one."""
        path = self.folder / name
        return path if path.is_file() else None

    def stamp(self) -> list[tuple[str, int, int]]:
        """A cheap value that changes when the history, a setting or a study does."""
        stamps = []
        with suppress(OSError):
            files = (*self.folder.glob("*.toml"), *self.studies_folder.glob("*"))
            for path in sorted((self.history_path, *files)):
                with suppress(OSError):
                    status = path.stat()
                    stamps.append((path.name, status.st_mtime_ns, status.st_size))
        return stamps

    def studies(self) -> dict[str, Path]:
        return dict(sorted((path.stem, path) for path in self.studies_folder.glob("*.toml")))

    def refuse_own_file(self, path: Path) -> None:
        """Before a plan or an export is written: it must not replace the data it came from."""
        tables = (
            file for kind in ("csv", "xlsx") for file in self.studies_folder.glob(f"*.{kind}")
        )
        for own in (self.casebase, self.history_path, *tables):
            if _same_file(path, own):
                raise RcmcbrError(
                    f"{path} is the workspace's own {own.name}. Give another name, so that your "
                    "own data is not replaced.",
                    title="Not saved",
                )


def _same_file(path: Path, other: Path) -> bool:
    try:
        return path.samefile(other)
    except OSError:
        return os.path.realpath(path).casefold() == os.path.realpath(other).casefold()


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise save_failure(folder, error) from error


def starter_folder() -> Path:
    """The shipped starter: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    installed = package / "starter"
    return installed if installed.is_dir() else package.parent / "casebase"


def starter_workspace() -> Workspace:
    return Workspace(starter_folder() / "cases.csv")


def default_casebase() -> Path:
    from platformdirs import user_data_path

    folder = os.environ.get("RCMCBR_DATA_DIR") or user_data_path("rcmcbr", appauthor=False)
    return Path(folder) / "cases.csv"


def cache_folder() -> Path:
    """Where disposable indexes go. It may not exist or be writable."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("RCMCBR_CACHE_DIR") or user_cache_path("rcmcbr", appauthor=False))


def named_casebase(casebase: PathLike | None) -> Path | None:
    """The case base that the user named, by argument or by RCMCBR_CASEBASE."""
    name = casebase or os.environ.get("RCMCBR_CASEBASE")
    if not name:
        return None
    path = user_path(name).absolute()
    return path / "cases.csv" if path.is_dir() else path


def open_workspace(casebase: PathLike | None = None) -> Workspace:
    """The named workspace, which must exist, or else the user's own copy of the starter."""
    path = named_casebase(casebase)
    if path is None:
        path = default_casebase()
        if not path.exists():
            from rcmcbr.cases.creation import create_workspace

            create_workspace(path, exist_ok=True)
    elif not path.is_file():
        raise RcmcbrError(
            f"There is no case base at {path}. Check the name, or create it with "
            f'rcmcbr init "{path}".',
            title="No such case base",
        )
    return Workspace(path)


def peek_workspace(casebase: PathLike | None = None) -> Workspace:
    """As open_workspace, for callers that only read settings or studies: it creates nothing."""
    return open_workspace(casebase) if named_casebase(casebase) else Workspace(default_casebase())


def find_study(name: PathLike, casebase: PathLike | None = None) -> Path:
    """A file, or else the study of that name in the workspace or, failing that, the starter."""
    workspace = peek_workspace(casebase)
    path = user_path(name)
    if path.exists() and not path.is_dir():
        return path
    studies = starter_workspace().studies() | workspace.studies()
    wanted = os.fspath(name).removesuffix(".toml")
    found = [file for stem, file in studies.items() if stem.casefold() == wanted.casefold()]
    if not found:
        raise unknown_choice("file or study", os.fspath(name), studies)
    return studies.get(wanted, found[-1])
