"""The guided lesson. Each step is a module with a `show` function."""
