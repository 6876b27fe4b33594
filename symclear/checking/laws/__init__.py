"""The laws that hold of every probability and expectation, whatever the prose says."""
