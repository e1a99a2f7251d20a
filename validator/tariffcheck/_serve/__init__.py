"""The local page. It keeps no state: the browser sends its files again for each answer."""
