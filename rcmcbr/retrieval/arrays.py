"""The array types of the index, and the packing of text into them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

Floats = np.ndarray[Any, np.dtype[np.floating[Any]]]
Integers = np.ndarray[Any, np.dtype[np.integer[Any]]]
Mask = np.ndarray[Any, np.dtype[np.bool_]]
Arrays = dict[str, np.ndarray[Any, Any]]


def ranges(starts: Integers, lengths: Integers) -> Integers:
    """All the positions of several ranges, one range after another."""
    ends = np.cumsum(lengths)
    positions = np.repeat(starts - ends + lengths, lengths)
    positions += np.arange(len(positions))
    return positions


def pack_lines(lines: Sequence[str]) -> Integers:
    """Texts that hold no line break, as bytes."""
    return pack_text("".join(f"{line}\n" for line in lines))


def unpack_lines(packed: Integers) -> list[str]:
    return unpack_text(packed).split("\n")[:-1]


def pack_text(text: str) -> Integers:
    return np.frombuffer(text.encode("utf-8", "surrogatepass"), np.uint8)


def unpack_text(packed: Integers) -> str:
    return packed.tobytes().decode("utf-8", "surrogatepass")
