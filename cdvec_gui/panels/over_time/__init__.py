"""The Over Time tab: a sliding window, and named periods side by side."""
