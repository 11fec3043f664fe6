"""The tasks' checks. They share nothing with the methods but the arithmetic."""
