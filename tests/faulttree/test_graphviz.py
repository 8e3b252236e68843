import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from rcmcbr.faulttree.graphviz import graphviz_dot
from rcmcbr.faulttree.model import Gate
from tests.faulttree.random_trees import model_of

SVG = "{http://www.w3.org/2000/svg}"


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_draws_each_node_once_with_its_text_intact():
    odd = 'seal "A" \\N &lt; <b>\\'
    gates = [
        Gate("top", "atleast", (odd, "node", "manned"), k=2),
        Gate("node", "noisy-or", (odd,), "Fuite d'étanchéité", strengths=(0.8,), leak=0.01),
    ]
    source = graphviz_dot(model_of(gates, {odd: 0.125}, {"manned": True}), {odd: 0.125})
    done = subprocess.run(["dot", "-Tsvg"], input=source.encode(), capture_output=True, check=True)
    texts = [text.text.strip() for text in ElementTree.fromstring(done.stdout).iter(f"{SVG}text")]
    assert texts.count(odd) == 1
    assert {"2 of 3", "NOISY-OR, leak 0.01", "0.8", "p = 0.125", "Fuite d'étanchéité"} < set(texts)
