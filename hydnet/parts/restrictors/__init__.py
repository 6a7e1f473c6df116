"""Restrictors and regulators: parts of their own, or inline, one to each pocket of a bearing."""
