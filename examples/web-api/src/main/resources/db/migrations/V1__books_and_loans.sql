CREATE TABLE book (
  id INTEGER PRIMARY KEY,
  title TEXT NOT NULL UNIQUE,
  subject TEXT NOT NULL,
  pages INTEGER NOT NULL,
  note TEXT
);

CREATE TABLE loan (
  book_id INTEGER PRIMARY KEY REFERENCES book (id),
  card TEXT NOT NULL,
  due DATE NOT NULL
);

CREATE INDEX book_subject ON book (subject);
CREATE INDEX loan_due ON loan (due);
