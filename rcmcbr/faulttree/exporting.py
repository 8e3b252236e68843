"""A study's tree as a file for other programs."""

from pathlib import Path

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.analysis import TreeAnalysis
from rcmcbr.tables.atomic import write_atomically


def export_tree(analysis: TreeAnalysis, path: Path) -> None:
    """Open-PSA or Graphviz, by the file's ending."""
    study, ending = analysis.study, path.suffix.casefold()
    if path.exists() and any(path.samefile(file) for file in study.files):
        raise RcmcbrError(f"--export: {path} is the model itself. Choose another name.")
    if ending == ".xml":
        from rcmcbr.faulttree.openpsa.writer import open_psa_xml

        text = open_psa_xml(study.model)
    elif ending in (".dot", ".gv"):
        from rcmcbr.faulttree.graphviz import graphviz_dot

        text = graphviz_dot(study.model, analysis.probabilities)
    else:
        raise RcmcbrError(f"--export: end {path} in .xml for Open-PSA, or in .dot for Graphviz.")
    write_atomically(path, text.encode("utf-8"))
