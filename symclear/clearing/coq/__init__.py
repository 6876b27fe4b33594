"""The paper as a Coq development: its statements, a library of proofs, and the kernel's verdict."""
