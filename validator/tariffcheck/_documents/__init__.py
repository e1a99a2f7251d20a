"""Bytes to a located document, and back. Nothing here knows a methodology."""
