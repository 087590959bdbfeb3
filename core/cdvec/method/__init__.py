"""The mathematics: segments, vectors, indices, the test and tuning."""
