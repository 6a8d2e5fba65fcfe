"""The ripple-control rules. Each carries its clauses in its `@rule`; see `engine.ripple.rule`."""
