"""Solving a visitor's own files. Uploads and what comes of them live in that visitor's session only."""
