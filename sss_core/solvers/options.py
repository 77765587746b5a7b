"""What a method may be told. Each field's type says how it is checked, so a method's options validate themselves."""

from dataclasses import dataclass, fields
from functools import partial
from typing import Annotated, get_args

from .. import checks

Count = Annotated[int, partial(checks.whole_number, least=1)]
Positive = Annotated[float, checks.positive_number]
NonNegative = Annotated[float, checks.non_negative_number]
Switch = Annotated[bool, checks.switch]


@dataclass(frozen=True)
class MethodOptions:
    def __post_init__(self) -> None:
        for field in fields(self):
            kinds = (field.type, *get_args(field.type))  # the latter for `Count | None`
            for check in (check for kind in kinds for check in getattr(kind, "__metadata__", ())):
                if (value := getattr(self, field.name)) is not None:
                    object.__setattr__(self, field.name, check(field.name, value))

    def check_against(self, shape: tuple[int, int]) -> None:
        """Refuse what cannot be with an A of this shape."""


@dataclass(frozen=True)
class OptionsWithK(MethodOptions):
    k: Count | None = None

    def check_against(self, shape: tuple[int, int]) -> None:
        if self.k and self.k > min(shape):
            raise ValueError(
                f"k = {self.k} is impossible: A has {shape[0]} rows and {shape[1]} columns, "
                f"so k can be at most {min(shape)}."
            )


def needs_k(method: str) -> ValueError:
    return ValueError(f"method {method!r} needs k, the number of non-zeros. If k is unknown, use method 'adaptive'.")
