"""Proofs of identities and inequalities. Knows nothing of queues."""
