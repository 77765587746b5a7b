"""The course. Each lesson is a module with a `QUESTION`, the `CONTROLS` of its link, and a `show` function."""
