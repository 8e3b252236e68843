"""The six maintenance policies, and the workshops that carry them out."""

from dataclasses import dataclass
from pathlib import Path

from rcmcbr.cases.workspace import Workspace
from rcmcbr.tables.text import name_key
from rcmcbr.tables.toml_fields import read_fields


@dataclass(frozen=True)
class Policy:
    code: str
    name: str
    meaning: str
    recurring: bool


POLICIES = {
    policy.code: policy
    for policy in (
        Policy("OM", "Operator maintenance", "Operators clean, grease, adjust or check it.", True),
        Policy("CBM", "Condition-based", "Watch for a warning sign and act on it in time.", True),
        Policy("TBM", "Time-based", "Overhaul or replace it before it wears out.", True),
        Policy("PFF", "Periodic failure finding", "Test that it would work when needed.", True),
        Policy("RD", "Redesign", "No routine task is enough: change the design or use.", False),
        Policy("CM", "Corrective", "Let it run to failure, then repair it.", False),
    )
}
_OTHER_NAMES = {
    "OM": "operator operator_care autonomous",
    "CBM": "on_condition condition_monitoring predictive pdm",
    "TBM": "scheduled_restoration scheduled_discard scheduled_replacement fixed_time",
    "PFF": "failure_finding proof_test",
    "RD": "re_design modification design_out",
    "CM": "run_to_failure rtf no_scheduled breakdown",
}
_BY_NAME = {
    name_key(name).removesuffix("_maintenance"): policy
    for policy in POLICIES.values()
    for name in (policy.code, policy.name, *_OTHER_NAMES[policy.code].split())
}


def known_policy(text: str) -> Policy | None:
    """The policy with this code or usual name."""
    return _BY_NAME.get(name_key(text).removesuffix("_maintenance").removesuffix("_task"))


def load_workshops(workspace: Workspace) -> dict[str, str]:
    """Who can be responsible for a task: code to name."""
    path = workspace.override("workshops.toml") or Path(__file__).parent / "data/workshops.toml"
    file = read_fields(path, ["workshops"])
    if "workshops" not in file:
        raise file.wrong("workshops", '[workshops], then lines like TM = "Mechanical workshop"')
    workshops = file.table("workshops")
    return {code: workshops.text(code) for code in workshops.values}
