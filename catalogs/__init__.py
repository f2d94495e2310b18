"""THK's figures as data files, and typed read-only access to them. Internal: use `configurator`."""
