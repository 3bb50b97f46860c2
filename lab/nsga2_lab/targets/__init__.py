"""Reaching the implementation under test. Each runs in a child process, over JSON lines."""
