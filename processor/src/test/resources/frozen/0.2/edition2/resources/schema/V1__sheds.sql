CREATE TABLE shed (
  id integer NOT NULL PRIMARY KEY,
  label text NOT NULL UNIQUE,
  code text,
  currency text
);
INSERT INTO shed (id, label) VALUES (1, '${first}');
