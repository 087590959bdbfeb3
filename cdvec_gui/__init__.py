"""The window: views and gestures over the cdvec library."""
