"""The Save menu copies a page as a slide."""


def copy_as_a_slide(headline: str) -> None:
    """Do nothing."""
