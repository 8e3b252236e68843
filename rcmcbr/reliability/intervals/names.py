"""The tasks that have an interval to calculate, and the policies that lead to them."""

from rcmcbr.errors import RcmcbrError, unknown_choice

TASKS = ("replace", "inspect", "monitor", "test")
POLICY_TASKS = {"TBM": "replace", "CBM": "monitor", "PFF": "test"}
_NO_CALCULATION = {
    "CM": "CM runs to failure, so it has no interval. To see what that costs beside replacing "
    "by age, use: interval replace.",
    "RD": "RD is a redesign, done once, so it has no interval.",
    "OM": "OM says who does the task. Choose by what the operator does: interval replace, "
    "inspect, monitor or test.",
}


def task_named(name: str) -> str:
    word = str(name).strip()
    if word.upper() in _NO_CALCULATION:
        raise RcmcbrError(_NO_CALCULATION[word.upper()], title="No interval")
    task = POLICY_TASKS.get(word.upper(), word.lower())
    if task not in TASKS:
        raise unknown_choice("task or policy", word, (*TASKS, *POLICY_TASKS))
    return task
