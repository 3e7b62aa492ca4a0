-- querybundle:step put_up_shelves

CREATE TABLE jar (
  id INTEGER PRIMARY KEY,
  shelf_id INTEGER NOT NULL REFERENCES shelf (id),
  name TEXT NOT NULL,
  price DECIMAL(6, 2) NOT NULL DEFAULT 1,
  packed DATE NOT NULL,
  lid TEXT,
  state TEXT NOT NULL DEFAULT 'full',
  currency TEXT,
  maker TEXT
);
