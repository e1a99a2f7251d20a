"""Maps: reading a filing from files that were laid out by someone else. See `docs/maps.md`."""
