"""The routes of the map: its places, edges and columns, and selections of its nodes."""
