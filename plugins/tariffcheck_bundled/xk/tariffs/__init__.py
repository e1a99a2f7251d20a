"""The tariffs module (7, Attachment 2). Tariffs are set for the year under review."""
