"""Results as tables and text for people, and as JSON documents for programs."""
