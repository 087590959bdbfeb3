"""The traces, and everything that is done on them."""
