"""One module for each format of a network, with `read`, and `fits` if its content gives it away."""
