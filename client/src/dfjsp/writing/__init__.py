"""The workbooks and files that the companion writes."""
