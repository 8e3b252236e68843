"""The plan as one page, which prints as a sheet of rounds for each crew and then the reasons."""

from itertools import groupby

from rcmcbr.cases.policies import POLICIES
from rcmcbr.cycle.plan.lists import LISTS
from rcmcbr.cycle.plan.plan import Plan
from rcmcbr.reports.html import fill_template
from rcmcbr.reports.plan.entry import entry_at
from rcmcbr.reports.views.plan import count_text, every, overview_blocks, plan_notes, plan_title

# Imported work orders can leave more failures undecided than a browser can lay out.
_MOST_UNDECIDED = 2000
_NOT_DECIDED = ("proposed", "undecided")


def plan_page(plan: Plan) -> bytes:
    shown = {
        name: positions[: _MOST_UNDECIDED if name in _NOT_DECIDED else None]
        for name, positions in plan.lists.items()
    }
    return fill_template(
        "plan.html",
        title=plan_title(plan),
        warnings=plan.warnings,
        plan=plan,
        overview=overview_blocks(plan),
        notes=plan_notes(plan),
        lists=[LISTS[name] for name, positions in shown.items() if positions],
        crews=[(crew, list(own)) for crew, own in groupby(plan.rounds, lambda visit: visit.crew)],
        entries=lambda positions: [entry_at(plan, at) for at in positions],
        by_measure=lambda listed: groupby(listed, lambda entry: entry.risk.measure),
        shown=shown,
        policies=POLICIES,
        count_text=count_text,
        every=every,
    )
