# This machine's changes to app.toml.
db:
  pool_size: 8
log:
  level: debug
