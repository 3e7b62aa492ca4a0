CREATE TYPE mood AS ENUM ('sad', 'very glad');
CREATE DOMAIN room AS text NOT NULL;
CREATE TABLE guest (id serial PRIMARY KEY, mood mood NOT NULL DEFAULT 'sad');
CREATE TABLE visit (
  id smallint PRIMARY KEY,
  room room,
  mood mood NOT NULL,
  moods mood[],
  tags text[] NOT NULL,
  stay interval NOT NULL,
  at timestamptz NOT NULL,
  address inet,
  notes jsonb NOT NULL,
  paid boolean NOT NULL,
  weight real NOT NULL
);
