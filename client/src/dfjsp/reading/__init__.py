"""From sheets of cells to rows of the shop's tables. Nothing here needs a database."""
