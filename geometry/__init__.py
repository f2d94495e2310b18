"""A resolved configuration → a model; builders and exporters for it. Internal: use `configurator`."""
