"""The checks that every plugin should pass. `tariffcheck.sdk.testing` is their public face."""
