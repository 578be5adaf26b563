"""Games, qualities, costs and mechanisms (Section 2)."""
