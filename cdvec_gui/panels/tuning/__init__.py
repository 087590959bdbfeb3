"""The Tune L tab."""
