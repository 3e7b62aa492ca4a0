CREATE TABLE track (
  track_id INTEGER PRIMARY KEY,
  name VARCHAR(200) NOT NULL,
  album_id INTEGER,
  media_type_id INTEGER NOT NULL,
  genre_id INTEGER,
  composer VARCHAR(220),
  milliseconds INTEGER NOT NULL,
  bytes INTEGER,
  unit_price NUMERIC(10, 2) NOT NULL
);

CREATE TABLE purchase (
  purchase_id INTEGER PRIMARY KEY,
  customer TEXT NOT NULL,
  total NUMERIC(10, 2) NOT NULL DEFAULT 0
);

CREATE TABLE purchase_line (
  purchase_id INTEGER NOT NULL REFERENCES purchase (purchase_id),
  position INTEGER NOT NULL,
  track_id INTEGER NOT NULL REFERENCES track (track_id),
  price NUMERIC(10, 2) NOT NULL,
  PRIMARY KEY (purchase_id, position)
);

CREATE TABLE play (
  play_id INTEGER PRIMARY KEY,
  track_id INTEGER NOT NULL,
  listener TEXT NOT NULL,
  milliseconds INTEGER NOT NULL,
  royalty NUMERIC(10, 2) NOT NULL
);

CREATE TABLE disc (
  disc_id INTEGER PRIMARY KEY,
  title TEXT NOT NULL
);

CREATE TABLE song (
  song_id INTEGER PRIMARY KEY,
  disc_id INTEGER NOT NULL REFERENCES disc (disc_id),
  name TEXT NOT NULL,
  composer TEXT,
  price NUMERIC(10, 2) NOT NULL
);

CREATE INDEX song_of_disc ON song (disc_id, song_id);

CREATE TABLE stock (
  item_id INTEGER PRIMARY KEY,
  copies INTEGER NOT NULL,
  shelf TEXT NOT NULL
);
