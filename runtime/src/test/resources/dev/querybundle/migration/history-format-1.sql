-- A database with a history of format 1, which every later release must open. Never edit it.
CREATE TABLE t (n integer);
INSERT INTO t VALUES (2), (4), (5), (7);
CREATE TABLE querybundle_history (
  id TEXT NOT NULL PRIMARY KEY,
  format INTEGER NOT NULL,
  description TEXT NOT NULL,
  script TEXT NOT NULL,
  checksum TEXT NOT NULL,
  state TEXT NOT NULL,
  changed_at TEXT NOT NULL,
  done INTEGER NOT NULL,
  done_checksum TEXT NOT NULL,
  doubt_checksum TEXT NOT NULL
);
INSERT INTO querybundle_history VALUES
  ('B1', 1, 'm', 'B1__m.sql', '0bdfc6a6214175173e2844598f3fbd31a57be7b2266603fc295af27a83da493e',
   'applied', '2026-12-24T10:00:00.123Z', 0, '', ''),
  ('V2.1', 1, 'm', 'V02.1.0__m.sql', 'd6ffc1b633a8f1d851440bb88d6f837e088fcca64161692d26cc02233b906234',
   'applied', '2026-12-24T10:00:01Z', 0, '', ''),
  ('V3', 1, 'in java', 'db.migration.V3__in_java', '',
   'adopted', '2026-12-24T10:00:02Z', 0, '', ''),
  ('V4', 1, 'm', 'V4__m.sql', '4fe53e0b093c7a25de199b86b613967f196b9878cc8fae6d6a86f1dd037c61fe',
   'applying', '2026-12-24T10:00:03Z', 2,
   '9fe0382e18b22c6d0ef023f490557c39072c1f1d509f54398ecd3d0c409c291c',
   '0a4540e8c33c71222a68ff5ecc1a167b406de9961ac3cc69649c6152a6d7a9b7'),
  ('V5', 1, 'm', 'V5__m.sql', '1b35e34616896908f238fa36b6ab4ee70e2ebf0e64ab58ef6829c429a2c9a357',
   'reverted', '2026-12-24T10:00:04Z', 0, '', ''),
  ('Rthe seed', 1, 'the seed', 'R__the seed.sql', '8524bad7a6f6c71c4833ac43ef9630e868a958430c49558569b71cf751595ee1',
   'applied', '2026-12-24T10:00:05Z', 0, '', '');
