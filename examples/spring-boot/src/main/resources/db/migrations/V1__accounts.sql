CREATE TABLE account (
  name    TEXT NOT NULL PRIMARY KEY,
  balance BIGINT NOT NULL CHECK (balance >= 0)
);

CREATE TABLE attempt (
  payer  TEXT NOT NULL,
  amount BIGINT NOT NULL
);
