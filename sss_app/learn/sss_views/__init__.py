"""The views of the lesson on SSS, one question each."""
