"""Exact numbers and ranges: from what users hand us, and back to text."""
