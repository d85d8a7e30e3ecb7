"""What all routes share: reading requests, writing responses and refusals, and the schema."""
