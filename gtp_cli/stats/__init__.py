"""Statistics on tree space: the mean, the median and principal coordinates."""
