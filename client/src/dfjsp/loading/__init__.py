"""Checking rows against each other and against the shop, and storing them."""
