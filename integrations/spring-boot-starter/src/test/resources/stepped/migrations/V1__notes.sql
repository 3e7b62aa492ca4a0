CREATE TABLE note (body TEXT NOT NULL);
-- querybundle:step first_note
