"""One analysis, and all that is made of analyses: cautions, periods, windows, sweeps, tuning."""
