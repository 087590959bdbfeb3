"""From a recording's channels to a prepared pair of series."""
