"""The Over time tab: a sliding window, and named periods side by side."""
