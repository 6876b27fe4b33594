"""Terms, statements and verdicts: what the readers, the prover and the second evaluator share."""
