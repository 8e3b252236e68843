"""What the files of a model define, and which definition a name means in each container."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from rcmcbr.errors import unknown_choice
from rcmcbr.faulttree.openpsa.xml_file import Element, read_xml

EVENT_KINDS = ("gate", "basic-event", "house-event")
_DEFINITIONS = {f"define-{kind}": kind for kind in (*EVENT_KINDS, "parameter")}
_CONTAINERS = ("define-fault-tree", "define-component")


class Definition(NamedTuple):
    """`id` is the name if it is public, or else the whole path. `scope` is the container's."""

    id: str
    kind: str
    scope: str
    element: Element


class Names:
    def __init__(self) -> None:
        self.by_id: dict[str, Definition] = {}
        self._by_path: dict[str, Definition] = {}

    def define(self, kind: str, element: Element, scope: str, private: bool) -> Definition:
        name = element.get("name")
        definition = Definition(scope + name if private else name, kind, scope, element)
        if earlier := self.by_id.get(definition.id) or self._by_path.get(scope + name):
            element.refuse(
                f'"{name}" is defined twice: also at {earlier.element.place}. '
                "Rename or remove one of them."
            )
        self.by_id[definition.id] = self._by_path[scope + name] = definition
        return definition

    def find(self, reference: Element, scope: str) -> Definition:
        name = reference.get("name")
        reference.parts(0, 0)
        found = self._by_path.get(scope + name) or self.by_id.get(name) or self._by_path.get(name)
        if found is None:
            # With the file of events left out, the gates' names would be no help.
            kind = "basic-event" if reference.tag == "event" else reference.tag
            alike = [other.id for other in self.by_id.values() if other.kind == kind]
            if alike and reference.tag == "event":
                alike = list(self.by_id)
            error = unknown_choice(reference.tag.replace("-", " "), name, alike, reference.place)
            error.args = (f"{error} If another file defines it, give that file too.",)
            raise error
        return found


class Definitions:
    def __init__(self, paths: Sequence[Path]) -> None:
        self.title = ""
        self.events = Names()
        self.parameters = Names()
        self.common_causes: list[tuple[Definition, list[Definition]]] = []
        self._groups = Names()
        for path in paths:
            root = read_xml(path)
            if root.tag != "opsa-mef":
                root.refuse(
                    f"this is <{root.tag}>, not an Open-PSA model. Give an <opsa-mef> file."
                )
            self._collect(root)

    def _collect(self, root: Element) -> None:
        pending = [(element, "", False) for element in reversed(root.content())]
        while pending:
            element, scope, private = pending.pop()
            if "role" in element.attributes:
                private = element.choice("role", ("private", "public")) == "private"
            if kind := _DEFINITIONS.get(element.tag):
                names = self.parameters if kind == "parameter" else self.events
                names.define(kind, element, scope, private)
            elif element.tag == "define-CCF-group":
                self._define_group(element, scope, private)
            elif element.tag in (*_CONTAINERS, "model-data"):
                if element.tag in _CONTAINERS:
                    self.title = self.title or element.label() or element.get("name")
                    scope += element.get("name") + "."
                pending += [(child, scope, private) for child in reversed(element.content())]
            elif element.tag.endswith("include"):
                element.unsupported("Remove it, and give each file on the command line.")
            else:
                element.unsupported("Only fault trees and their data are read. Remove it.")
            element.check_attributes()

    def _define_group(self, element: Element, scope: str, private: bool) -> None:
        members, *_ = element.parts(3)
        if members.tag != "members":
            members.unsupported("A common-cause group starts with its <members>.")
        for member in members.parts(2):
            if member.tag != "basic-event":
                member.unsupported("Each member must be a <basic-event>.")
        self.common_causes.append(
            (
                self._groups.define("group", element, scope, private),
                [self.events.define("member", part, scope, private) for part in members.content()],
            )
        )
