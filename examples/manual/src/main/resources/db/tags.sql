CREATE TYPE mood AS ENUM ('calm', 'very busy');
CREATE DOMAIN address AS text;

CREATE TABLE post (
  id int PRIMARY KEY,
  mood mood NOT NULL,
  tags text[] NOT NULL,
  author address
);
CREATE INDEX post_tags ON post USING gin (tags);
