CREATE TABLE shelf (id INTEGER PRIMARY KEY, label TEXT NOT NULL UNIQUE, note TEXT);
CREATE TABLE jar (
  id INTEGER PRIMARY KEY,
  shelf_id INTEGER NOT NULL REFERENCES shelf (id),
  name TEXT NOT NULL,
  grams INTEGER NOT NULL DEFAULT 0,
  lid TEXT,
  spare INTEGER
);
CREATE TABLE sale (
  id INTEGER PRIMARY KEY,
  price DECIMAL(10, 2) NOT NULL,
  rate NUMERIC(5, 3),
  weight DOUBLE PRECISION NOT NULL,
  day DATE NOT NULL,
  seen TIMESTAMP NOT NULL,
  paid BOOLEAN NOT NULL,
  token UUID,
  body JSONB NOT NULL
);
CREATE VIEW stock AS
  SELECT s.id, s.label, j.name, j.grams, j.lid FROM shelf s LEFT JOIN jar j ON j.shelf_id = s.id;
CREATE VIEW noted (key, words) AS SELECT id, note FROM shelf WHERE note IS NOT NULL;
CREATE VIEW takings AS SELECT day, sum(price) AS total, count(*) AS n FROM sale GROUP BY day;
CREATE TABLE tagged (a INTEGER, b INTEGER, part INTEGER, computed INTEGER, UNIQUE (a, b));
CREATE UNIQUE INDEX tagged_part ON tagged (part) WHERE a > 0;
CREATE UNIQUE INDEX tagged_computed ON tagged (computed, abs(a));
