"""The figures of the reports, drawn with matplotlib on any thread."""
