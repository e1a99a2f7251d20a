"""The regulator's configuration: what it holds, and reading it from `tariffcheck.toml`."""
