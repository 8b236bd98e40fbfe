"""From a drawing's text to a thread. Each family brings the grammar of its own sizes and classes."""
