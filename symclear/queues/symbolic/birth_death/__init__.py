"""The derivation for a model without phases whose rates hold the level or a threshold."""
