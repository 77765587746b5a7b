"""The player: a run is solved on the server, sent once, and played in the browser."""
