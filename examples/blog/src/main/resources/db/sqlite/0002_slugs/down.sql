DROP INDEX posts_slug;
ALTER TABLE posts RENAME COLUMN content TO body;
ALTER TABLE posts DROP COLUMN slug;
