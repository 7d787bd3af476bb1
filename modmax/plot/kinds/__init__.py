"""One module for each kind of picture. Each has a `paint(axes, subject)`."""
