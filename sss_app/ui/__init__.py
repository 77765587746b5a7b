"""What every page is made of: its shell and address, widgets, charts, and the table of methods."""
