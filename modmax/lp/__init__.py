"""Bounds on all partitions from the triangle LP and its strengthenings, and their rounding."""
