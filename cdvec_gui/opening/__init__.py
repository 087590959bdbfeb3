"""Getting files into the window."""
