"""The bundled jurisdictions. Reach them through the host: these modules are no interface."""
