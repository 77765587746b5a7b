"""A talk is a text file, and ours is the first one. This reads it, and shows it on stage and as one HTML file."""
