CREATE TYPE pair AS (x int, y int);
CREATE TABLE kit (id int PRIMARY KEY, tags text[] NOT NULL, span int4range NOT NULL, p pair NOT NULL);
CREATE TABLE filled (id serial PRIMARY KEY, stamp text NOT NULL, note text);
CREATE FUNCTION fill() RETURNS trigger LANGUAGE plpgsql
  AS 'BEGIN new.stamp = now(); new.note = NULL; RETURN new; END';
CREATE TRIGGER fill BEFORE INSERT OR UPDATE ON filled FOR EACH ROW EXECUTE FUNCTION fill();
CREATE SEQUENCE counter;
CREATE VIEW numbered AS SELECT nextval('counter') AS n;
CREATE VIEW locked AS SELECT id FROM jar FOR UPDATE;
CREATE MATERIALIZED VIEW frozen AS SELECT nextval('counter') AS n;
CREATE FUNCTION reverse(int) RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT NULL::int';
CREATE FUNCTION touch() RETURNS int LANGUAGE sql AS 'UPDATE jar SET grams = 0 RETURNING id';
CREATE FUNCTION lenient(pair, int) RETURNS boolean LANGUAGE sql IMMUTABLE AS 'SELECT true';
CREATE OPERATOR >= (LEFTARG = pair, RIGHTARG = int, FUNCTION = lenient);
