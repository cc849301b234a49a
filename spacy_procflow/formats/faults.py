"""What is wrong in a file, and where."""

from collections.abc import Callable
from typing import NamedTuple

from ..errors import ProcflowError


class Fault(NamedTuple):
    file: str
    line: int | None
    message: str
    loses_data: bool = True  # False for an oddity that was kept, or mended

    def __str__(self) -> str:
        return f"{self.file}{f':{self.line}' if self.line else ''}: {self.message}"


Report = Callable[[Fault], None]


def stop(fault: Fault) -> None:
    """The default way to report: nothing is dropped silently."""
    if fault.loses_data:
        raise ProcflowError(str(fault))
