"""Small general tools, which know nothing of networks."""
