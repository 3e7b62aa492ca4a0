INSERT INTO account VALUES (7, 'seeded', 0);
