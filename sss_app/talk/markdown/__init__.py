"""Markdown slides as Marp writes them, in which a link to the app on a line of its own is that view, live."""
