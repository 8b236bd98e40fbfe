"""The limits of a shop's own thread gauges."""
