"""Every ranking method, by name. A new one is a Scorer in this folder and a line here."""

from rcmcbr.errors import unknown_choice
from rcmcbr.risk.methods.action_priority import ActionPriority
from rcmcbr.risk.methods.grey import Grey
from rcmcbr.risk.methods.mabac import RoughMabac
from rcmcbr.risk.methods.mamdani import Mamdani
from rcmcbr.risk.methods.method import Method
from rcmcbr.risk.methods.priority_numbers import ClassicRpn, FuzzyRpn
from rcmcbr.risk.methods.rim import Rim, RoughRim
from rcmcbr.risk.methods.topsis import RoughTopsis
from rcmcbr.tables.text import name_key

METHODS = {
    method.name: method
    for method in (
        Method("rpn", "classic RPN", ClassicRpn, fmea_only=True, weighted=False),
        Method("fuzzy-rpn", "fuzzy weighted RPN", FuzzyRpn, fmea_only=True, needs_ten=True),
        Method(
            "action-priority",
            "Action Priority",
            ActionPriority,
            fmea_only=True,
            weighted=False,
            needs_ten=True,
        ),
        Method("rim", "RIM", Rim, lowest_is_riskiest=True, uses_ideals=True),
        Method(
            "rough-rim",
            "rough RIM",
            RoughRim,
            lowest_is_riskiest=True,
            uses_ideals=True,
            rough=True,
        ),
        Method("rough-topsis", "rough TOPSIS", RoughTopsis, lowest_is_riskiest=True, rough=True),
        Method("rough-mabac", "rough MABAC", RoughMabac, rough=True),
        Method("mamdani", "Mamdani rules", Mamdani, fmea_only=True, weighted=False, needs_ten=True),
        Method("grey", "grey relation", Grey, lowest_is_riskiest=True, needs_ten=True),
    )
}


def find_method(name: str, place: str = "") -> Method:
    method = METHODS.get(name_key(name).replace("_", "-"))
    if method is None:
        raise unknown_choice("method", name, METHODS, place)
    return method
