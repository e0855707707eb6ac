"""From the bytes of a file to sheets of cells, whatever its format."""
