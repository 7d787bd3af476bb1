"""What a solved problem can tell beyond its best partition."""
