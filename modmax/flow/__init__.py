"""The bound from a multicommodity flow, for networks too large for the relaxation."""
