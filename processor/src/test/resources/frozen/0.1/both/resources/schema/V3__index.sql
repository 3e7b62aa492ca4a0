CREATE INDEX jar_name ON jar (name);
