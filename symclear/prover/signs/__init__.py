"""The searches for a sign, and the certificates that are checked before one is believed."""
