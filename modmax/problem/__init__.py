"""What is asked: the network, its objective and constraints, and the instance that solvers see."""
