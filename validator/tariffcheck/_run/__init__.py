"""A whole run: finding plugins and files, checking each, and checking them against each other."""
