"""The vector program for splits in two, and its rounding by hyperplanes."""
