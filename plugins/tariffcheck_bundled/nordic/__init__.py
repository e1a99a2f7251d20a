"""The point tariffs of Norway and Sweden, as a survey of 2003 sketches them."""
