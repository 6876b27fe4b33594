"""Identities, sums and signs in Q(parameters)(√Δ). Knows nothing of queues."""
