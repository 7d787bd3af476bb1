"""Networks in layers: stacking them, ordering them, and the couplings that a file lists."""
