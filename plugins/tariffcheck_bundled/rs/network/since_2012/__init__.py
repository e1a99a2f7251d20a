"""What the two methodologies of 2012 share, word for word or with other clause numbers."""
