-- A database with a history of format 1, which every later release must open. Never edit it.
CREATE TABLE t (n integer);
INSERT INTO t VALUES (1), (7);
CREATE TABLE querybundle_history (
  id TEXT NOT NULL PRIMARY KEY,
  format INTEGER NOT NULL,
  description TEXT NOT NULL,
  script TEXT NOT NULL,
  checksum TEXT NOT NULL,
  state TEXT NOT NULL,
  changed_at TEXT NOT NULL,
  done INTEGER NOT NULL,
  in_doubt INTEGER NOT NULL,
  done_checksum TEXT NOT NULL
);
INSERT INTO querybundle_history VALUES
  ('V1', 1, 'm', 'V1__m.sql', '0bdfc6a6214175173e2844598f3fbd31a57be7b2266603fc295af27a83da493e',
   'applied', '2026-12-24T10:00:00.123Z', 0, 0, ''),
  ('Rseed', 1, 'seed', 'R__seed.sql', '8524bad7a6f6c71c4833ac43ef9630e868a958430c49558569b71cf751595ee1',
   'adopted', '2026-12-24T10:00:01Z', 0, 0, ''),
  ('V2', 1, 'm', 'V2__m.sql', '80f7ebf30b2ccf77eb3724cee3f21cbc6000d88c6675273964a6cf16e2ced8ea',
   'applying', '2026-12-24T10:00:02Z', 1, 0, 'd5e418f9b41585d7e47ed371255de8817f7bb36d7a86cc98b945bbd5d0e34c0f');
