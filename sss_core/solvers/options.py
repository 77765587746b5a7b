"""The base class of a method's options. Each option is validated by the check that its type is annotated with."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cache, partial
from typing import Annotated, Any, get_args, get_type_hints

from .. import checks

Count = Annotated[int, partial(checks.whole_number, least=1)]
Positive = Annotated[float, checks.positive_number]
NonNegative = Annotated[float, checks.non_negative_number]
Switch = Annotated[bool, checks.switch]


@dataclass(frozen=True)
class MethodOptions:
    def __post_init__(self) -> None:
        options_class: type = type(self)
        for name, check in _checks_of(options_class):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, check(name, value))

    def check_against(self, shape: tuple[int, int]) -> None:
        """Raise `ValueError` if an option is impossible with an A of this shape."""


@cache
def _checks_of(options: type) -> list[tuple[str, Callable[[str, Any], Any]]]:
    """Return each field's name with each check in its type.

    Under `from __future__ import annotations` a field's type is only a string, so `get_type_hints` evaluates it.
    """
    try:
        types = get_type_hints(options, include_extras=True)
    except NameError as error:
        raise TypeError(
            f"The options in {options.__qualname__} cannot be checked, because {error}. "
            "Import or define each option's type at the top level of its module."
        ) from error
    return [
        (field.name, check)
        for field in fields(options)
        for kind in (types[field.name], *get_args(types[field.name]))  # The arguments cover `Count | None`.
        for check in getattr(kind, "__metadata__", ())
        if callable(check)
    ]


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
