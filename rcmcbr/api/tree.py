"""rcmcbr.tree"""

import os
from collections.abc import Mapping
from numbers import Integral, Real

from rcmcbr.api.result import Result, warn, write_report
from rcmcbr.cases.workspace import PathLike, user_path
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.analysis import analyse_tree
from rcmcbr.faulttree.exporting import export_tree
from rcmcbr.faulttree.study.loading import open_study
from rcmcbr.reports.views.tree import tree_document

_TABLES = (
    *("events", "bounds", "pareto", "checks", "cut_sets", "disagreements"),
    *("experts", "opinions", "consensus", "laws", "variants", "contrasts"),
)


def tree(
    *files: PathLike,
    hours: float | None = None,
    given: Mapping[str, str] | None = None,
    cut_sets: bool = False,
    limit: int = 20,
    top: str | None = None,
    steps: bool = False,
    compare: bool = False,
    export: PathLike | None = None,
    output: PathLike | None = None,
    casebase: PathLike | None = None,
) -> Result:
    """Analyse a study, by file or name, or the Open-PSA files of one model.

    `given` maps events or gates to "failed" or "working". The result has the keys of the command's
    JSON, such as `probability`, `cut_set_count` and the table `events`.
    """
    if not all(isinstance(file, str | os.PathLike) for file in files):
        raise RcmcbrError('Give each file as an argument of its own: tree("a.xml", "b.xml").')
    if not isinstance(hours, Real | None) or not isinstance(limit, Integral):
        raise RcmcbrError("Give hours as a number and limit as a whole number.")
    if not isinstance(given, Mapping | None):
        raise RcmcbrError('Write given as a dictionary: given={"F1": "failed"}.')
    analysis = analyse_tree(
        open_study(files, casebase, top=top),
        hours=None if hours is None else float(hours),
        given={str(name): state for name, state in (given or {}).items()},
        cut_sets=cut_sets,
        limit=int(limit),
        compare=compare,
    )
    if export is not None:
        export_tree(analysis, user_path(export))
    if output is not None:
        write_report(output, tree_document(analysis, limit=int(limit), steps=steps))
    warn(analysis.warnings)
    return Result(analysis.as_dict(steps=steps), _TABLES)
