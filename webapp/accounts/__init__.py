"""Who is asking, and what they may have. Without WALKSCOPE_ACCOUNTS there is one nameless user."""
