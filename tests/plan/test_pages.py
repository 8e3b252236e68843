"""Reports and the plan as web pages, read by a parser and by a real browser."""

import json
import math
import re
from html import unescape
from html.parser import HTMLParser
from importlib import import_module

import pytest

from rcmcbr.errors import RcmcbrError
from rcmcbr.reports.document import Bars, Chart, Document, Facts, Grid, Outline, Paragraph, Series
from rcmcbr.reports.html import write_html

HOSTILE = '<b>$x_1$</b> & "泵" <img src=a> </svg><script>1</script> {{7}}'
# Run by the browser in a page of the test's own, which holds the report in a frame.
PROBE = """<iframe src="%s" style="width: %dpx; height: 900px"></iframe><pre></pre><script>
onload = () => {
  const page = frames[0].document, all = (what) => [...page.querySelectorAll(what)];
  const box = (element) => element.getBoundingClientRect();
  const within = (a, b) => a.left >= b.left - 1 && a.right <= b.right + 1
    && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;
  document.querySelector("pre").textContent = JSON.stringify({
    text: page.body.innerText,
    foreign: all("b, img, script").length,
    requests: frames[0].performance.getEntriesByType("resource").length,
    styled: frames[0].getComputedStyle(all("header")[0]).borderBottomWidth,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    charts: all("svg.chart").map((chart) => box(chart).height),
    labels: all("svg.chart text").map((label) => label.textContent),
    clipped: all("svg.chart text").filter((t) => !within(box(t), box(t.closest("svg")))).length,
    dead_links: all("a").filter((link) => !page.getElementById(link.hash.slice(1))).length,
  });
};</script>"""


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data

    def is_self_contained(self):
        links = [value for name, value in self.attributes if name.endswith(("href", "src"))]
        foreign = {"script", "link", "img", "iframe", "b"}.intersection(self.tags)
        return (
            all(link.startswith("#") for link in links) and not foreign and "url(" not in self.text
        )


def every_block(text):
    series = [Series(text, [1, 2, 3], [3, 1, 2]), Series("_hidden?", [1], [2], "points")]
    return Document(
        text,
        [
            Paragraph(text, "verdict"),
            Facts([(text, text)], text),
            Grid([text, "n"], [[text, 1.5], [None, 2]], text),
            Bars(text, [(text, 2, text), ("none", math.nan, "")]),
            Outline(text, [(0, text), (1, text), (2, "leaf"), (1, "last")]),
            Chart(text, text, "y", series, y_ticks=[(2, "$y$ <i>")]),
            Chart("log", "x", "y", [Series("", [0, 1, 1e4], [1e-9, 1e-5, 1])], True, True),
        ],
    )


def seen_in(chromium, page, width=1000):
    probe = page.with_name("probe.html")
    probe.write_text(PROBE % (page.name, width), encoding="utf-8")
    dom = chromium(probe, "--allow-file-access-from-files", "--dump-dom")
    seen = json.loads(unescape(re.search("<pre>(.*)</pre>", dom, re.DOTALL)[1]))
    faults = ("foreign", "requests", "overflow", "clipped", "dead_links")
    assert {name: seen[name] for name in faults} == dict.fromkeys(faults, 0)
    assert seen["styled"] == "3px"
    return seen


def test_users_text_is_never_markup(tmp_path):
    path = tmp_path / "report.html"
    warning = Paragraph(HOSTILE + "\x00\udc80", "warning")
    write_html(path, Document(HOSTILE, [warning, *every_block(HOSTILE).blocks]))
    page = Page(path)
    assert page.is_self_contained()
    # Title twice, warning, verdict, facts 3, grid 3, bars 3, outline 3, chart 3.
    assert page.text.count(HOSTILE) == 19
    assert "_hidden?" in page.text
    ids = [value for name, value in page.attributes if name == "id"]
    assert len(ids) == len(set(ids))


def test_a_report_in_chromium(tmp_path, chromium):
    path = tmp_path / "report.html"
    write_html(path, every_block(HOSTILE))
    seen = seen_in(chromium, path)
    assert HOSTILE in seen["text"]
    assert {HOSTILE, "$y$ <i>", "1,000"} <= set(seen["labels"])
    assert [height > 200 for height in seen["charts"]] == [True, True]


def test_the_plan_in_chromium_and_in_print(plant, run, tmp_path, chromium):
    columns = ("task", "equipment", "installation", "responsible", "functional_failure", "evidence")
    plant(
        dict.fromkeys(columns, HOSTILE) | {"questions": f"{HOSTILE} yes"},
        {"task": "x" * 400},
        {"interval": HOSTILE},
        {"policy": "RD", "interval": "", "rpn": "48", "rating_scale": "5"},
    )
    path, printed = tmp_path / "plan.html", tmp_path / "plan.pdf"
    run("plan", "-o", path)
    assert Page(path).is_self_contained()
    text = seen_in(chromium, path, 1100)["text"]
    for expected in (f"Rounds: {HOSTILE}", "Incomplete tasks", "RPN 48/125", "Decision worksheet"):
        assert expected in text
    chromium(path, f"--print-to-pdf={printed}")
    pages = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", printed.read_bytes())
    # The overview, a sheet for each of two crews, the tasks, the lists apart and the worksheet.
    assert [float(width) > float(height) for width, height in pages] == [True] * 6


def test_a_page_holds_every_task_and_says_when_it_omits_undecided_failures(plant, run, tmp_path):
    plant(*[{"policy": "", "task": "", "interval": ""}] * 2001, {"task": "The last task"})
    run("plan", "-o", tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert "the first 2,000 of 2,001" in page
    assert "The last task" in page


@pytest.mark.parametrize(
    ("x", "y", "drawn"),
    [
        ([], [], False),
        ([1, 2], [math.nan, math.inf], False),
        ([5, 5], [0, 0], True),
        ([1, 2, 3], [1 - 2e-9, 1 - 1e-9, 1], True),
        ([0, 1e200], [1e-200, 1e308], True),
    ],
)
def test_awkward_series(tmp_path, x, y, drawn):
    path = tmp_path / "report.html"
    write_html(path, Document("", [Chart("", "", "", [Series("", x, y)])]))
    page = Page(path)
    assert ("svg" in page.tags, "Nothing to draw" in page.text) == (drawn, not drawn)
    assert ("0.999999999" in page.text) == (len(y) == 3)


def test_only_a_page_name_is_taken(tmp_path):
    cases = tmp_path / "cases.csv"
    cases.write_bytes(b"mine")
    with pytest.raises(RcmcbrError, match=r"end in \.html"):
        write_html(cases, Document("", []))
    assert cases.read_bytes() == b"mine"


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("verb", "source", "hours"),
    [
        ("rank", "water-plant", None),
        ("tree", "crane", 5000),
        ("life", "lives.csv", None),
        ("ram", "screening-unit", 50),
        ("markov", "smart-factory", 100),
        ("schedule", "crane", 10000),
    ],
)
def test_a_command_and_its_verb_write_the_same_page(
    run, tmp_path, monkeypatch, verb, source, hours
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lives.csv").write_text("hours\n120\n340\n410\n", encoding="utf-8")
    flags, options = (("--hours", hours), {"hours": hours}) if hours else ((), {})
    result = run.json(verb, source, *flags, "-o", "command.html")
    getattr(import_module(f"rcmcbr.api.{verb}"), verb)(source, **options, output="verb.html")
    page = Page(tmp_path / "command.html")
    assert (tmp_path / "verb.html").read_bytes() == (tmp_path / "command.html").read_bytes()
    assert page.is_self_contained()
    assert "svg" in page.tags
    assert [page.text.count(warning) for warning in result["warnings"]] == [1] * len(
        result["warnings"]
    )


@pytest.mark.parametrize("flags", [(), ("-o", "markov.html")])
def test_a_warning_is_printed_once_with_or_without_a_page(run, tmp_path, monkeypatch, flags):
    monkeypatch.chdir(tmp_path)
    result = run("markov", "screening-unit", *flags)
    assert "Warning:" in result.stderr
    assert "Warning:" not in result.stdout
