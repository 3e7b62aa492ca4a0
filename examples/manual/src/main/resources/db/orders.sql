CREATE TABLE customer (
  id INTEGER PRIMARY KEY,
  email TEXT NOT NULL,
  referrer_id INTEGER REFERENCES customer (id)
);

CREATE TABLE purchase (
  id INTEGER PRIMARY KEY,
  customer_id INTEGER NOT NULL REFERENCES customer (id),
  state TEXT NOT NULL,
  currency TEXT
);

CREATE TABLE item (
  id INTEGER PRIMARY KEY,
  purchase_id INTEGER NOT NULL REFERENCES purchase (id),
  product TEXT NOT NULL,
  note TEXT
);
CREATE INDEX purchase_state ON purchase (state);
CREATE INDEX purchase_customer_id ON purchase (customer_id);
CREATE INDEX item_purchase_id ON item (purchase_id);
