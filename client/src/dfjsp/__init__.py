"""The companion of the PostgreSQL extension dfjsp. It uses only the public SQL interface."""
