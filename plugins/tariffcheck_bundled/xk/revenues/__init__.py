"""The allowed revenues module (6, Attachment 1)."""
