CREATE TABLE account (
  id BIGINT PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  balance BIGINT NOT NULL CHECK (balance >= 0)
);
