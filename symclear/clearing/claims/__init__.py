"""The preprint's claims as printed, their corrections, and the audit of them."""
