ALTER TABLE posts RENAME COLUMN body TO content;
ALTER TABLE posts ADD COLUMN slug TEXT;

-- querybundle:step fill_slugs

-- A rebuild gives the column its constraints. The comments stay, though their parent is dropped.
CREATE TABLE new_posts (
  id INTEGER PRIMARY KEY,
  title TEXT NOT NULL,
  content TEXT NOT NULL,
  published BOOLEAN NOT NULL DEFAULT FALSE,
  slug TEXT NOT NULL
);
INSERT INTO new_posts SELECT id, title, content, published, slug FROM posts;
DROP TABLE posts;
ALTER TABLE new_posts RENAME TO posts;
CREATE UNIQUE INDEX posts_slug ON posts (slug);
