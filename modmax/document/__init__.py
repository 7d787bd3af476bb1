"""What the stages pass along: plain typed data, and nothing else."""
