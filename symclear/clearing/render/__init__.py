"""The results that only the clearing queue has: `solve`, `boundaries`, `verify`, the article."""
