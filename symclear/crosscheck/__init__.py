"""The second evaluator. It computes what the prover has decided, by the plainest numerical means.

It imports the terms and nothing else of the package. It can veto a result, and never gives one.
"""
