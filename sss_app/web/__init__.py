"""What runs in the browser, and how it gets there: inside a page, or as one exported file."""
