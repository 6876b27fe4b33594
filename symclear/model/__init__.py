"""The station, its transitions and the customers' strategies."""
