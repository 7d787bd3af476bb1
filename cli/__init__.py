"""The commands: one short file each, and the layer that they share."""
