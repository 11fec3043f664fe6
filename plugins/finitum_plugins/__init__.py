"""Later methods and baselines, registered through the same hooks as any plugin."""
