"""A shop floor that really works: orders arrive, estimates are wrong, and machines break."""
