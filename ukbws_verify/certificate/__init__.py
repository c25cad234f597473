"""The certificate format, and the checker."""
