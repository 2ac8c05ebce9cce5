"""The race on instances with windows, mixed fleets, bans, reloads, prizes and pickups."""
