"""Reading networks, and saving games and tables.

A file goes through `decoding`, `deciding` and `building` in turn. `networks` joins the three.
"""
