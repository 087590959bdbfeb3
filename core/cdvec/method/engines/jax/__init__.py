"""The JAX engine: written for a GPU, and able to run on the CPU."""
