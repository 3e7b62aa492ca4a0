INSERT INTO artist VALUES (1, 'The Left Joins'), (2, 'Null and Void');

INSERT INTO album VALUES (1, 'Outer Limits', 1), (2, 'Three-Valued Logic', 2);

INSERT INTO track VALUES
  (1, 'No Match for You', 1, 201000, 0.99),
  (2, 'Love at First Row', 1, 254000, 1.29),
  (3, '100% Unknown', 2, 187000, 0.99),
  (4, 'Coalesce My Love', 2, 312000, 1.49);

INSERT INTO customer VALUES (1, 'Walk-in');
