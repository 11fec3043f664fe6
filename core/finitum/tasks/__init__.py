"""The questions that can be asked, one a module: options, answer and independent check."""
