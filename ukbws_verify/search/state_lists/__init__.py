"""Dynamic programming on lists of undominated states. A certificate calls them layers."""
