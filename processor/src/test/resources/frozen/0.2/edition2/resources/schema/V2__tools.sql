CREATE TABLE tool (
  id integer NOT NULL PRIMARY KEY,
  shed_id integer NOT NULL REFERENCES shed (id),
  label text NOT NULL,
  price numeric(8, 2),
  stock integer NOT NULL DEFAULT 0,
  care text,
  bought date
);
