"""Bytes to text to tree statements to DendroPy to checked, aligned trees."""
