"""An XML file as elements that know their line. Entities are refused, never expanded."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NoReturn
from xml.parsers import expat

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.decoding import read_bytes
from rcmcbr.tables.limits import MEGABYTE

_LARGEST_FILE = 50 * MEGABYTE
_NAMED = {"name", "role", "unit"}
_ATTRIBUTES = {
    **{tag: {"value"} for tag in ("float", "int", "bool", "constant")},
    "event": {"name", "type"},
    "atleast": {"min"},
    "cardinality": {"min", "max"},
    "define-CCF-group": {"name", "model", "role"},
    "factor": {"level"},
}


@dataclass(slots=True, eq=False)
class Element:
    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}"

    def refuse(self, fault: str) -> NoReturn:
        raise RcmcbrError(f"{self.place}: {fault}", title="Cannot read the model")

    def unsupported(self, remedy: str = "Remove it or replace it.") -> NoReturn:
        name = self.attributes.get("name")
        named = f' "{name}"' if name else ""
        self.refuse(f"<{self.tag}>{named} is not supported here. {remedy}")

    def get(self, attribute: str) -> str:
        value = self.attributes.get(attribute, "").strip()
        if not value:
            self.refuse(f'<{self.tag}> has no {attribute}. Add {attribute}="...".')
        return value

    def choice(self, attribute: str, valid: Iterable[str]) -> str:
        if (value := self.get(attribute)) not in valid:
            self.refuse(f'<{self.tag}> has {attribute}="{value}". Use one of: {", ".join(valid)}.')
        return value

    def truth(self) -> bool:
        return self.choice("value", ("true", "false", "1", "0")) in ("true", "1")

    def whole_number(self, attribute: str) -> int:
        value = self.get(attribute)
        if not (value.isdecimal() and len(value) < 10):
            self.refuse(f'<{self.tag}> has {attribute}="{value[:40]}". Give a whole number.')
        return int(value)

    def content(self) -> list["Element"]:
        """The children that are more than notes."""
        return [child for child in self.children if child.tag not in ("label", "attributes")]

    def parts(self, fewest: int, most: int | None = None) -> list["Element"]:
        """The content, which must have so many elements. Nothing may be left over unread."""
        if not fewest and not self.children:
            return []
        parts = self.content()
        if len(parts) < fewest or (most is not None and len(parts) > most):
            name = self.attributes.get("name")
            named = f' "{name}"' if name else ""
            bound = f"at least {fewest}" if len(parts) < fewest else f"at most {most}"
            self.refuse(
                f"<{self.tag}>{named} holds {len(parts)} elements, which is not supported. "
                f"Give it {fewest if fewest == most else bound}."
            )
        return parts

    def label(self) -> str:
        return " ".join(" ".join(c.text for c in self.children if c.tag == "label").split())

    def note(self, name: str) -> "Element | None":
        """The <attribute> of this name."""
        notes = (note for c in self.children if c.tag == "attributes" for note in c.children)
        return next((note for note in notes if note.attributes.get("name") == name), None)

    def check_attributes(self) -> None:
        for attribute in self.attributes.keys() - _ATTRIBUTES.get(self.tag, _NAMED):
            self.refuse(f'the attribute "{attribute}" of <{self.tag}> is not supported. Remove it.')


def read_xml(path: Path) -> Element:
    file = str(path)
    parser = expat.ParserCreate()
    open_elements = [Element("", {}, file, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag, attributes, file, parser.CurrentLineNumber)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def text(data: str) -> None:
        element = open_elements[-1]
        if element.tag == "label":
            element.text += data
        elif not data.isspace():
            element.refuse(
                f'<{element.tag}> holds the text "{data.strip()[:40]}". Put a description in '
                '<label>, and a number in <float value="..."/>.'
            )

    def entity(name: str = "", *_: object) -> NoReturn:
        what = f'the XML entity "{name}"' if name else "an outside DTD, which can define an entity,"
        raise RcmcbrError(
            f"{file}, line {parser.CurrentLineNumber}: {what} is refused, as entities can hide "
            "content or exhaust memory. Remove the DOCTYPE and write the text in its place.",
            title="Cannot read the model",
        )

    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = text
    parser.EntityDeclHandler = parser.NotStandaloneHandler = entity
    data = read_bytes(path, _LARGEST_FILE)
    try:
        parser.Parse(data, True)
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise RcmcbrError(
            f"{file} is not well-formed XML: {error}. Correct it there, and see that it is saved "
            "as UTF-8 or in the encoding that its first line names.",
            title="Cannot read the model",
        ) from error
    return open_elements[0].children[0]
