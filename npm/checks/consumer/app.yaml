server:
  host: db.example
