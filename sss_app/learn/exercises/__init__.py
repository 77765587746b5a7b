"""Predict, then try. What a student answers stays in the browser, whose side of this is web/exercises/."""

from .page import VIEW, show
from .questions import EXERCISES, SET

__all__ = ["EXERCISES", "SET", "VIEW", "show"]
