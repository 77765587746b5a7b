"""What the library asks of the operating system: whole files, and child processes."""
