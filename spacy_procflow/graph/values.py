"""What a quantity, duration or setting comes to, and a line of an ingredient list."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

SECONDS = "s"


@dataclass(frozen=True)
class Value:
    """`min` equals `max` unless the text gives a range. A bound that it doesn't give is None."""

    type: str  # quantity, duration, temperature, power or length
    min: Fraction | None
    max: Fraction | None
    unit: str | None  # durations are in seconds, temperatures in °C unless the text says °F
    approximate: bool = False

    def to_dict(self) -> dict[str, Any]:
        """Bounds are strings such as "3/2", since a JSON number can't hold a third."""
        data = vars(self).copy()
        data["min"] = None if self.min is None else str(self.min)
        data["max"] = None if self.max is None else str(self.max)
        return data

    @classmethod
    def from_dict(cls, data: Any) -> "Value | None":
        """None for anything that `to_dict` didn't write, such as another tool's `value`."""
        try:
            low, high = (None if data[k] is None else Fraction(data[k]) for k in ("min", "max"))
            return cls(data["type"], low, high, data["unit"], data["approximate"])
        except (KeyError, TypeError, ValueError, ArithmeticError):
            return None


@dataclass(frozen=True)
class Ingredient:
    """One ingredient. A line such as 塩・こしょう 少々 holds two."""

    id: int
    line: str
    name: str
    amount: str | None = None
    value: Value | None = None
    group: str | None = None

    def __hash__(self) -> int:
        return hash(self.id)

    def to_dict(self) -> dict[str, Any]:
        data = {**vars(self), "value": self.value and self.value.to_dict()}
        return {key: value for key, value in data.items() if value is not None}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Ingredient":
        value = Value.from_dict(data.get("value"))
        return cls(
            data["id"], data["line"], data["name"], data.get("amount"), value, data.get("group")
        )
