ALTER TABLE posts RENAME COLUMN body TO content;
ALTER TABLE posts ADD COLUMN slug TEXT;

-- querybundle:step fill_slugs

ALTER TABLE posts ALTER COLUMN slug SET NOT NULL, ADD UNIQUE (slug);
