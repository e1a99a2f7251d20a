"""Serbia: the methodologies of the Energy Agency (AERS)."""
