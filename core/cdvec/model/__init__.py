"""Values (recordings, marks, settings, results), and the few tools that every layer needs."""
