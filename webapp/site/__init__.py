"""The routes that belong to the whole server: the page, the admin, its health, and what it offers."""
