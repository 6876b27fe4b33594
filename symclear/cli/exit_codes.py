"""What the program's exit codes mean. Success is 0."""

REFUTED = 1
BAD_INPUT = 2
UNDECIDED = 3
FAILED = 4
INTERRUPTED = 130
PIPE_CLOSED = 141
