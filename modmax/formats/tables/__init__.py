"""What the formats in rows and columns share: dialect, header, columns and matrices."""
