"""Case-based reasoning for reliability-centred maintenance.

The names in `__all__` are the whole public API. Each is imported at its first use, so that
importing the package, and starting a command, stays quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from rcmcbr.errors import RcmcbrError
from rcmcbr.version import __version__ as __version__

if TYPE_CHECKING:
    from rcmcbr.api.cases import check_cases, edit_case, init, list_cases, retire_case, show_case
    from rcmcbr.api.duplicates import find_duplicates
    from rcmcbr.api.evaluate import evaluate
    from rcmcbr.api.evidence import review, suggest
    from rcmcbr.api.export import export
    from rcmcbr.api.importing import import_file, undo_import
    from rcmcbr.api.interval import interval
    from rcmcbr.api.life import life
    from rcmcbr.api.markov import markov
    from rcmcbr.api.plan import plan
    from rcmcbr.api.ram import ram
    from rcmcbr.api.rank import rank
    from rcmcbr.api.result import Result
    from rcmcbr.api.retain import retain, rpn
    from rcmcbr.api.retrieve import retrieve
    from rcmcbr.api.rul import rul
    from rcmcbr.api.schedule import schedule
    from rcmcbr.api.tree import tree

__all__ = [
    "RcmcbrError",
    "Result",
    "check_cases",
    "edit_case",
    "evaluate",
    "export",
    "find_duplicates",
    "import_file",
    "init",
    "interval",
    "life",
    "list_cases",
    "markov",
    "plan",
    "ram",
    "rank",
    "retain",
    "retire_case",
    "retrieve",
    "review",
    "rpn",
    "rul",
    "schedule",
    "show_case",
    "suggest",
    "tree",
    "undo_import",
]

# The module of rcmcbr.api that defines a name, where it is not the name itself.
_MODULES = {
    **dict.fromkeys(
        ("init", "list_cases", "show_case", "edit_case", "retire_case", "check_cases"), "cases"
    ),
    **dict.fromkeys(("import_file", "undo_import"), "importing"),
    **dict.fromkeys(("suggest", "review"), "evidence"),
    "find_duplicates": "duplicates",
    "rpn": "retain",
    "Result": "result",
}

if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'rcmcbr' has no attribute {name!r}")
        return getattr(import_module(f"rcmcbr.api.{_MODULES.get(name, name)}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
