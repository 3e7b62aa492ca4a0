CREATE TYPE mood AS ENUM ('sad', 'very glad');
CREATE SCHEMA inn;
CREATE TABLE inn.guest (
  id integer PRIMARY KEY,
  mood mood NOT NULL,
  moods mood[] NOT NULL DEFAULT '{}',
  nights integer NOT NULL DEFAULT 0,
  seen timestamptz
);
