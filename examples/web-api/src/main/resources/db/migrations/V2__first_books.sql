INSERT INTO book (id, title, subject, pages, note) VALUES
  (1, 'Bread Without Hurry', 'cooking', 212, NULL),
  (2, 'A Year of Small Gardens', 'nature', 340, 'Large print'),
  (3, 'Tides and How to Read Them', 'nature', 128, NULL),
  (4, 'Night Trains', 'travel', 276, NULL);
