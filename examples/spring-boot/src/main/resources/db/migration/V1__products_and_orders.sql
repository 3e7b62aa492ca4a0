CREATE TYPE category AS ENUM ('hand tools', 'seeds');

CREATE TABLE product (
  id BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  category category NOT NULL,
  price NUMERIC(10, 2) NOT NULL CHECK (price >= 0),
  stock INTEGER NOT NULL CHECK (stock >= 0),
  note TEXT
);
CREATE INDEX ON product (category);

CREATE TABLE purchase (
  id BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  customer TEXT NOT NULL
);

CREATE TABLE line (
  purchase_id BIGINT NOT NULL REFERENCES purchase,
  product_id BIGINT NOT NULL REFERENCES product,
  quantity INTEGER NOT NULL CHECK (quantity > 0),
  price NUMERIC(10, 2) NOT NULL,
  PRIMARY KEY (purchase_id, product_id)
);
