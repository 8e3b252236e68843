"""Key sequences and checks that the app's tests share."""

from rcmcbr.cases.store import CaseStore
from rcmcbr.retrieval.query import Match

HOSTILE = 'seal [spare] [/ NA 007 泵 "q" =1+1\nsecond [b]line'
HOSTILE_START = "seal [spare] [/ NA 007"


def stored(workspace, case_id):
    return CaseStore(workspace).load().find(case_id)


def add_cases(workspace, *rows):
    with CaseStore(workspace).transaction() as change:
        return [change.add(cells) for cells in rows]


def listed_ids(planner):
    offers = planner.app.screen.tab.offers.offers
    return [offer.case.id for offer in offers if isinstance(offer, Match)]


def reuse_listed(planner, case_id):
    rows = listed_ids(planner).index(case_id) - planner.app.screen.tab.offers.highlighted
    planner.press(*["down" if rows > 0 else "up"] * abs(rows), "enter")


def replace_text(planner, text):
    planner.press("ctrl+a")
    planner.paste(text)


def fill_blank_case(planner, failure="Belt snaps"):
    """From Find to the review of a run-to-failure case."""
    planner.paste(failure)
    planner.press("ctrl+n", "f3", "3", "enter", "4", "enter", "5", "f4", "n", "n", "n", "f6")
