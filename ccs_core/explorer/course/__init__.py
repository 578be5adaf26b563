"""The lessons as a whole: the tours through them, and running one for another page."""
