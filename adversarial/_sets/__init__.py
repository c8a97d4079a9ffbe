"""Point sets for static hulls, drawn by the thousand as arrays: a figure, times a process."""
