"""What is wrong in a file, and where."""

from collections.abc import Callable
from typing import NamedTuple

from ..errors import ProcflowError


class Fault(NamedTuple):
    file: str
    line: int | None
    message: str
    loses_data: bool = True  # False for an oddity that was kept, or mended
    column: int | None = None  # in characters, from 1

    def __str__(self) -> str:
        place = "".join(f":{number}" for number in (self.line, self.column) if number)
        return f"{self.file}{place}: {self.message}"


Report = Callable[[Fault], None]


def stop(fault: Fault) -> None:
    """The default way to report: nothing is dropped silently."""
    if fault.loses_data:
        raise ProcflowError(str(fault))
