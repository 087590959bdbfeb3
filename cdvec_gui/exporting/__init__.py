"""Getting reports, tables, pictures and marks out of the window."""
