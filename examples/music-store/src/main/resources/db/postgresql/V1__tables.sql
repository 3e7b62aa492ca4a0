-- The names are those of the Chinook sample database, so the same queries run on it.
CREATE TABLE artist (
  artist_id int PRIMARY KEY,
  name text
);

CREATE TABLE album (
  album_id int PRIMARY KEY,
  title text NOT NULL,
  artist_id int NOT NULL REFERENCES artist (artist_id)
);

CREATE TABLE track (
  track_id int PRIMARY KEY,
  name text NOT NULL,
  album_id int REFERENCES album (album_id),
  milliseconds int NOT NULL,
  unit_price numeric(10, 2) NOT NULL
);

CREATE TABLE customer (
  customer_id int PRIMARY KEY,
  last_name text NOT NULL
);

CREATE TABLE invoice (
  invoice_id int PRIMARY KEY,
  customer_id int NOT NULL REFERENCES customer (customer_id),
  invoice_date timestamp NOT NULL,
  total numeric(10, 2) NOT NULL
);

CREATE TABLE invoice_line (
  invoice_line_id int PRIMARY KEY,
  invoice_id int NOT NULL REFERENCES invoice (invoice_id),
  track_id int NOT NULL REFERENCES track (track_id),
  unit_price numeric(10, 2) NOT NULL,
  quantity int NOT NULL
);

CREATE INDEX invoice_line_invoice_id ON invoice_line (invoice_id);
