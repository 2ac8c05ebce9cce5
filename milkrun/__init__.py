"""Plan a distributor's weekly deliveries."""
