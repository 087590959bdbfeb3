"""The study in the window: its file, its list of recordings, and the cohort."""
